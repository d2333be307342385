function @choose(@truth : boolean; @if_so, @if_not : OPERAND) return OPERAND is
begin
  if @truth then return @if_so; else return @if_not; end if;
end function;
