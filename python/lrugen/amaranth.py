"""A unit as an Amaranth component."""

from __future__ import annotations

import copy
from typing import Any, SupportsIndex

from . import Model, Option, Port

try:
    from amaranth.hdl import ClockSignal, Instance, Module, ResetSignal, Signal
    from amaranth.lib import wiring
    from amaranth.sim import Simulator, SimulatorContext
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "lrugen.amaranth needs Amaranth 0.5. Run: pip install 'amaranth>=0.5,<0.6'",
        name=error.name,
    ) from error

__all__ = ["ReplacementUnit"]


class ReplacementUnit(wiring.Component):
    """Takes the options of `lrugen.generate`, and has a member for each port.

    Members have the manual's names, but `signature` is `signature_`, since every
    component has a signature. The clock and the reset are those of `domain`.
    """

    def __init__(
        self,
        scheme: str,
        ways: SupportsIndex,
        *,
        domain: str = "sync",
        **options: Option,
    ) -> None:
        self._model = Model(scheme, ways, **options)
        self._domain = domain
        self.unit = self._model.unit
        self._members = [
            port for port in self.unit.ports if port.role not in ("clk", "rst", "rst_n")
        ]
        flows = {"input": wiring.In, "output": wiring.Out}
        members = {_member(it): flows[it.direction](it.bits) for it in self._members}
        wiring.Component.__init__(self, members)

    def __getattr__(self, name: str) -> Any:
        """Tells a type checker that there are members. Python finds those that exist."""
        raise AttributeError(f"this unit has no `{name}`. Its options decide its ports")

    def elaborate(self, platform: Any) -> Module:
        if platform is not None:
            platform.add_file(self.unit.file_name, self.unit.source)
        pins = [
            (port.direction[0], port.name, self._value(port))
            for port in self.unit.ports
        ]
        module = Module()
        module.submodules.unit = Instance(self.unit.name, *pins)
        return module

    def simulate_in(self, simulator: Simulator) -> None:
        """Lets the model stand in for the source, which Amaranth's simulator cannot run."""
        model = copy.copy(self._model)
        inputs = {
            port.name: self._value(port)
            for port in self._members
            if port.direction == "input" and port.role != "ram_read_data"
        }
        outputs = {
            port.name: self._value(port)
            for port in self._members
            if port.direction == "output"
        }
        names = {port.role: port.name for port in self.unit.ports}
        stepped: Any = Signal()

        async def follow_clock(context: SimulatorContext) -> None:
            ticks = context.tick(self._domain).sample(stepped, *inputs.values())
            async for _, in_reset, was_stepped, *values in ticks:
                levels = {"rst": in_reset, "rst_n": not in_reset}
                reset = {names[it]: levels[it] for it in levels if it in names}
                model.step(**reset, **dict(zip(inputs, values)))
                context.set(stepped, not was_stepped)

        async def follow_inputs(context: SimulatorContext) -> None:
            async for _, *values in context.changed(stepped, *inputs.values()):
                for name, value in model.outputs(**dict(zip(inputs, values))).items():
                    context.set(outputs[name], value)

        simulator.add_process(follow_inputs)
        if "clk" in names:
            simulator.add_process(follow_clock)

    def _value(self, port: Port) -> Any:
        if port.role == "clk":
            return ClockSignal(self._domain)
        if port.role == "rst":
            return ResetSignal(self._domain)
        if port.role == "rst_n":
            return ~ResetSignal(self._domain)
        return getattr(self, _member(port))


def _member(port: Port) -> str:
    return port.role + "_" * hasattr(wiring.Component, port.role)
