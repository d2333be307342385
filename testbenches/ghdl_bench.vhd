{{ probe.vhdl("lrugen_probe") }}

-- Plays vectors.txt through the probe, and prints what it observes.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity lrugen_top is
  generic (last : natural := 0);
end entity;

architecture bench of lrugen_top is
  constant HALF_PERIOD : time := 50 ns;
  constant DIGITS      : string(1 to 16) := "0123456789abcdef";
  -- Sets an observation apart from anything that the simulator prints itself.
  constant MARK        : character := soh;

  signal clk, load : std_logic := '0';
  signal stimulus  : std_logic_vector({{ probe.stimulus.bits() - 1 }} downto 0);
  signal observed  : std_logic_vector({{ probe.observed.bits() - 1 }} downto 0);
begin
  probe : entity work.lrugen_probe port map (clk, load, stimulus, observed);

  process
    file vectors           : text open read_mode is "vectors.txt";
    variable given, shown  : line;
    variable next_stimulus : std_logic_vector(stimulus'range);
    variable digit         : std_logic_vector(3 downto 0);
  begin
    wait for HALF_PERIOD;
    for cycle in 0 to last loop
      readline(vectors, given);
      hread(given, next_stimulus);
      stimulus <= next_stimulus;
      clk      <= '1' when cycle > 0;
      load     <= '1';
      wait for HALF_PERIOD;
      clk  <= '0';
      load <= '0';
      wait for HALF_PERIOD;

      write(shown, MARK);
      for k in observed'length / 4 - 1 downto 0 loop
        digit := observed(4 * k + 3 downto 4 * k);
        if is_x(digit) then
          write(shown, character'('x'));
        else
          write(shown, DIGITS(to_integer(unsigned(digit)) + 1));
        end if;
      end loop;
      writeline(output, shown);
    end loop;
    wait;
  end process;
end architecture;
