function @to_logic(@truth : boolean) return std_logic is
begin
  if @truth then return '1'; else return '0'; end if;
end function;
