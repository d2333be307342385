function @clog2(@number : integer) return integer is
  variable @bits : integer := 0;
begin
  while 2 ** @bits < @number loop
    @bits := @bits + 1;
  end loop;
  return @bits;
end function;
