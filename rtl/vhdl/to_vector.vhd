function @to_vector(@number, @bits : integer) return std_logic_vector is
begin
  return std_logic_vector(to_unsigned(@number, @bits));
end function;
