function @repeated(@copies : integer; @part : std_logic) return std_logic_vector is
  constant @result : std_logic_vector(@copies - 1 downto 0) := (others => @part);
begin
  return @result;
end function;
