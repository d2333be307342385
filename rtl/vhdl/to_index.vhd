-- An index that is unknown or past the end must not stop a simulation. What it finds is not used.
function @to_index(@number : std_logic_vector; @places : integer) return integer is
begin
  -- pragma translate_off
  if is_x(@number) or to_integer(unsigned(@number)) >= @places then return 0; end if;
  -- pragma translate_on
  return to_integer(unsigned(@number));
end function;
