-- Wraps {{ probe.module }}: one packed vector in, one packed vector out, as probe.v does.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity {{ name }} is
  port (
    clk      : in  std_logic;
    load     : in  std_logic;
    stimulus : in  std_logic_vector({{ probe.stimulus.bits() - 1 }} downto 0);
    observed : out std_logic_vector({{ probe.observed.bits() - 1 }} downto 0) := (others => '0')
  );
end entity;

architecture probe of {{ name }} is
  signal stimulus_q : std_logic_vector(stimulus'range) := (others => '0');
  signal rst, rst_n : std_logic_vector(0 downto 0);
  signal pulsed, pulse_ended : std_logic := '0';
{%- for port in probe.ports if !["clk", "rst", "rst_n"].contains(port.name) %}
  signal {{ port.name }} : std_logic_vector({{ port.bits - 1 }} downto 0);
{%- endfor %}
begin
  stimulus_q <= stimulus when rising_edge(load);
{%- for field in probe.stimulus.fields if probe.has_port(field.name) && field.name != "rst" %}
  {{ field.name }} <= stimulus_q{{ probe.stimulus.slice(field) }};
{%- endfor %}
{%- if let Some(pulse) = probe.stimulus.find("reset_pulse") %}

  -- A pulse ends halfway through its cycle, so no rising edge sees it.
  pulsed <= stimulus_q({{ probe.stimulus.low(pulse) }});
  pulse_ended <= pulsed when falling_edge(load);
{%- endif %}
  rst(0) <= stimulus_q(stimulus'high - 3) or (pulsed and not pulse_ended);
  rst_n <= not rst;
{%- if probe.is_stateless() %}

  -- The unit has no storage, so its state is kept here.
  state <= next_state and not rst(0) when rising_edge(clk);
{%- endif %}
{%- if probe.has_port("ram_read") %}

  -- An SRAM whose data is unknown whenever a real one's may be.
  process (clk)
    type words is array (0 to {{ probe.unit.sets() - 1 }}) of std_logic_vector(ram_write_data'range);
    type heap is access words;
    variable sram    : heap := new words;
    variable address : std_logic_vector(ram_write_address'range);
    variable word    : std_logic_vector(ram_write_data'range);
  begin
    if rising_edge(clk) then
      for k in ram_read'range loop
        address := ram_read_address((k + 1) * address'length - 1 downto k * address'length);
        word := (others => 'X');
        if ram_read(k) = '1' and not is_x(address) and not (ram_write = "1" and ram_write_address = address) then
          word := sram(to_integer(unsigned(address)));
        end if;
        ram_read_data((k + 1) * word'length - 1 downto k * word'length) <= word;
      end loop;
      if ram_write = "1" and not is_x(ram_write_address) then
        sram(to_integer(unsigned(ram_write_address))) := ram_write_data;
      end if;
    end if;
  end process;
{%- endif %}

  dut : entity work.{{ probe.module }}
{%- if !probe.overrides.is_empty() %}
    generic map ({% for (name, value) in probe.overrides %}{{ name }} => {{ value }}{% if !loop.last %}, {% endif %}{% endfor %})
{%- endif %}
    port map (
{%- for port in probe.ports %}
      {{ probe.unit.spelling(port.name) }} => {{ port.name }}{% if port.formula.is_none() && port.name != "clk" %}(0){% endif %}{% if !loop.last %},{% endif %}
{%- endfor %}
    );
{% for field in probe.observed.fields %}
  observed{{ probe.observed.slice(field) }} <= {{ field.name }};
{%- endfor %}
end architecture;
