function @repeated(@copies : integer; @part : std_logic_vector) return std_logic_vector is
  variable @result : std_logic_vector(@copies * @part'length - 1 downto 0);
begin
  for @copy in 0 to @copies - 1 loop
    @result((@copy + 1) * @part'length - 1 downto @copy * @part'length) := @part;
  end loop;
  return @result;
end function;
