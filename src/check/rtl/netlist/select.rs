//! Reading and writing variables, and parts of them.
//!
//! A read out of range is X, and a write there does nothing. But Verilator drops the high bits of
//! an index, and so may write another element. Whatever any tool may write becomes X.

use super::doubt::{Cause, Subset};
use super::graph::Bit;
use super::hierarchy::{Cell, Kind};
use super::run::{Key, Run, Source};
use super::tree::Item;
use super::words::{Word, number, resized, sign};

enum Root {
    Variable(usize),
    Value(Word),
}

/// One select.
struct Step {
    /// The bits of the index that every tool uses.
    index: Word,
    /// Whether it has no others, and is not negative.
    is_exact: Bit,
    is_negative: Bit,
    /// The bits that one more in the index moves by, those that are selected, and those that there are.
    stride: usize,
    width: usize,
    size: usize,
    unknown: Bit,
}

struct Place {
    root: Root,
    steps: Vec<Step>,
}

/// Bits to write, and where they start in the innermost select.
#[derive(Clone, Copy)]
struct Writing<'w> {
    variable: usize,
    start: usize,
    value: &'w [Bit],
    is_blocking: bool,
}

impl<'a> Run<'a> {
    fn place(&mut self, item: &'a Item) -> Subset<Place> {
        let whole = |root| Ok(Place { root, steps: Vec::new() });
        let (mut from, index) = match (item.kind.as_str(), &item.children[..]) {
            ("SEL" | "ARRAYSEL", [from, index, ..]) => (from, index),
            _ if item.is_reference() => return whole(self.root(item)?),
            _ => return whole(Root::Value(self.value(item)?)),
        };
        // Newer versions pad a vector with zeros, to cover a select that is out of range.
        if from.kind == "EXTEND" && item.notes.contains("decl[") {
            from = &from.children[0];
        }
        let mut place = self.place(from)?;
        let name = match place.root {
            Root::Variable(variable) => self.hierarchy.name(variable),
            Root::Value(_) => &from.name,
        };
        let (width, size) = (item.shape.bits, from.shape.bits);
        let unknown = self.unknown(Cause::OutOfRange, item, name, 1)[0];
        let is_cut = is_cut(index);
        let full = if is_cut { &index.children[0] } else { index };
        let (bits, is_disputed) = (self.value(full)?, self.is_disputed(full, item)?);
        let mut bits = self.graph().choose(is_disputed, &vec![unknown; bits.len()], &bits);
        // A cut index may be a difference that Verilator has made, and left unsigned.
        let has_sign =
            full.kind != "CONST" && (full.shape.is_signed || (is_cut && bits.len() >= 32));
        let is_negative = if has_sign { sign(&bits) } else { Bit::ZERO };
        let mut beyond = bits.split_off(index.shape.bits);
        beyond.push(is_negative);
        if let Some(value) = number(&bits).filter(|_| index.kind == "CONST") {
            beyond.push(self.hierarchy.parsed.may_overrun(item, value, bits.len()).into());
        }
        let is_exact = !self.graph().any(&beyond);
        let stride = if item.kind == "SEL" { 1 } else { width };
        place.steps.push(Step { index: bits, is_exact, is_negative, stride, width, size, unknown });
        Ok(place)
    }

    /// Simulators work an index out in more bits than the standard has, and Verilator may drop its
    /// sign. This says whether that matters.
    fn is_disputed(&mut self, index: &'a Item, select: &Item) -> Subset<Bit> {
        let (kind, operands) = (index.kind.as_str(), &index.children[..]);
        let varying = operands.iter().find(|it| it.kind != "CONST");
        // Inside another index, Verilator has already moved the cut down to the operands.
        let is_verilators = ["ADD", "SUB", "MUL"].contains(&kind)
            && index.shape.bits >= 32
            && (index.is_at(select) || operands.iter().any(|it| it.is_at(index)));
        match varying {
            Some(inner) if kind == "EXTEND" && inner.shape.is_signed => {
                let (value, deeper) = (self.value(inner)?, self.is_disputed(inner, select)?);
                Ok(self.graph().or(sign(&value), deeper))
            }
            Some(inner) if is_verilators || kind.starts_with("EXTEND") => {
                self.is_disputed(inner, select)
            }
            _ => self.overflows(index, self.own_width(index).min(index.shape.bits)),
        }
    }

    /// The width that the standard gives `item` when it stands alone.
    fn own_width(&self, item: &Item) -> usize {
        match item.kind.as_str() {
            "CONST" => self.hierarchy.parsed.written_size(item),
            _ => sized_with(item).iter().map(|it| self.own_width(it)).max(),
        }
        .unwrap_or(item.shape.bits)
    }

    /// Whether any step of `item` goes beyond `bits` bits.
    fn overflows(&mut self, item: &'a Item, bits: usize) -> Subset<Bit> {
        let operands = match sized_with(item) {
            [inner] if item.kind == "NOT" && inner.kind == "NOT" => {
                return self.overflows(&inner.children[0], bits);
            }
            operands if operands.is_empty() || bits >= 32 => return Ok(Bit::ZERO),
            operands => operands,
        };
        let mut wide = |at: usize| Ok(resized(self.value(&item.children[at])?, 64, false));
        let exact = match item.kind.as_str() {
            "ADD" | "SUB" | "MUL" | "MULS" | "SHIFTL" if item.shape.bits < 32 => {
                let (a, b) = (wide(0)?, wide(1)?);
                match item.kind.as_str() {
                    "ADD" => self.graph().plus(&a, &b),
                    "SUB" => self.graph().minus(&a, &b),
                    "SHIFTL" => self.graph().shifted_left(&a, &b),
                    _ => self.graph().times(&a, &b),
                }
            }
            _ => self.value(item)?,
        };
        let mut beyond = exact.get(bits..).unwrap_or_default().to_vec();
        for operand in operands {
            beyond.push(self.overflows(operand, bits)?);
            if is_cut(operand) {
                beyond.extend(self.value(&operand.children[0])?.split_off(operand.shape.bits));
            }
        }
        Ok(self.graph().any(&beyond))
    }

    fn root(&mut self, reference: &'a Item) -> Subset<Root> {
        let &[index] = &self.hierarchy.meanings(reference, self.instance)[..] else {
            let why = format!("`{}` is not of this module. Pass it through a port", reference.name);
            return self.refuse(reference, why);
        };
        let variable = &self.hierarchy.variables[index];
        let value = variable.item.list(3).first().filter(|_| variable.item.is_parameter());
        let Some(value) = value else { return Ok(Root::Variable(index)) };
        let here = std::mem::replace(&mut self.instance, variable.instance);
        let bits = self.value(value)?;
        self.instance = here;
        Ok(Root::Value(resized(bits, reference.shape.bits, value.shape.is_signed)))
    }

    /// For an array of which only one word is kept: whether `steps` start at that word.
    fn is_watched(&mut self, place: &Place, item: &Item) -> Subset<Option<Bit>> {
        match (&place.root, place.steps.first()) {
            (&Root::Variable(at), step) if self.hierarchy.variables[at].is_followed => {
                let Some(step) = step else {
                    return self.refuse(item, "all sets are used at once");
                };
                let bits =
                    self.hierarchy.variables[at].item.shape.elements().unwrap_or(1).ilog2() + 1;
                let bits = step.index.len().max(bits as usize);
                let watched: Word =
                    (0..bits).map(|it| self.graph().leaf(Source::Watched(it))).collect();
                let index = resized(step.index.clone(), bits, false);
                Ok(Some(self.graph().equal(&index, &watched)))
            }
            _ => Ok(None),
        }
    }

    pub fn read(&mut self, item: &'a Item) -> Subset<Word> {
        let (place, bits) = (self.place(item)?, item.shape.bits);
        let mut value = match self.is_watched(&place, item)? {
            Some(is_watched) => {
                let value = self.gather(&place.root, &place.steps[1..], 0, bits);
                let unknown = self.unknown(Cause::OtherSet, item, "", bits);
                self.graph().choose(is_watched, &value, &unknown)
            }
            None => self.gather(&place.root, &place.steps, 0, bits),
        };
        for step in &place.steps {
            value = self.graph().choose(step.is_exact, &value, &vec![step.unknown; bits]);
            // An index with an X gives X, even if all that it could name are equal.
            value = self.graph().tainted(&value, &step.index);
        }
        Ok(value)
    }

    fn gather(&mut self, root: &Root, steps: &[Step], start: usize, bits: usize) -> Word {
        if let Some(step) = steps.first() {
            return self.pick(root, steps, start, bits, step.index.len(), 0);
        }
        match *root {
            Root::Value(ref value) => value[start..start + bits].to_vec(),
            Root::Variable(variable) => (start..start + bits)
                .map(|bit| self.get(Key::Now(Cell { variable, bit })))
                .collect(),
        }
    }

    /// Chooses by the lowest `open` bits of the first step's index. The others come to `index`.
    fn pick(
        &mut self,
        root: &Root,
        steps: &[Step],
        start: usize,
        bits: usize,
        open: usize,
        index: usize,
    ) -> Word {
        let step = &steps[0];
        let offset = index.saturating_mul(step.stride);
        let room = step.size.saturating_sub(offset);
        if room == 0 || (open == 0 && room < step.width && steps.len() > 1) {
            return vec![step.unknown; bits];
        }
        let Some(open) = open.checked_sub(1) else {
            let mut value = self.gather(root, &steps[1..], start + offset, bits.min(room));
            value.resize(bits, step.unknown);
            return value;
        };
        let mut half = |is_high: bool| {
            let index = index.saturating_add(usize::from(is_high) << open.min(62));
            self.pick(root, steps, start, bits, open, index)
        };
        match step.index[open].constant() {
            Some(is_high) => half(is_high),
            None => {
                let (high, low) = (half(true), half(false));
                self.graph().choose(step.index[open], &high, &low)
            }
        }
    }

    /// Writes `value` to the bits of `target` from `start` on.
    pub fn assign(
        &mut self,
        target: &'a Item,
        start: usize,
        value: &[Bit],
        is_blocking: bool,
    ) -> Subset<()> {
        match (target.kind.as_str(), &target.children[..]) {
            ("REPLICATE", [only, _]) => return self.assign(only, start, value, is_blocking),
            ("CONCAT", [high, low]) => {
                let split = low.shape.bits;
                let (lower, higher) = value.split_at(split.saturating_sub(start).min(value.len()));
                let (((), mut written), ((), more)) = (
                    self.aside(|run| run.assign(low, start, lower, is_blocking))?,
                    self.aside(|run| {
                        run.assign(high, start.saturating_sub(split), higher, is_blocking)
                    })?,
                );
                let is_bit = |key: &Key| matches!(key, Key::Now(_) | Key::Later(_));
                let mentions = self.hierarchy.mentions(target, self.instance);
                let feeds_index = |it: &usize| is_blocking && mentions.reads.contains(it);
                if more.keys().any(|key| is_bit(key) && written.contains_key(key))
                    || mentions.writes.keys().any(feeds_index)
                {
                    return self
                        .refuse(target, "the parts of this target overlap. Assign each alone");
                }
                written.extend(more);
                self.frame().extend(written);
                return Ok(());
            }
            _ if value.is_empty() => return Ok(()),
            _ => {}
        }
        let place = self.place(target)?;
        let Root::Variable(variable) = place.root else {
            return self.refuse(target, "assign a variable, a select or a concatenation here");
        };
        let (mut condition, mut steps) = (Bit::ONE, &place.steps[..]);
        for step in steps {
            let is_meant = self.graph().or(step.is_exact, step.unknown);
            condition = self.graph().and(condition, is_meant);
        }
        if let Some(is_watched) = self.is_watched(&place, target)? {
            (condition, steps) = (self.graph().and(condition, is_watched), &steps[1..]);
        }
        self.scatter(Writing { variable, start, value, is_blocking }, steps, 0, condition);
        Ok(())
    }

    fn scatter(&mut self, writing: Writing, steps: &[Step], start: usize, condition: Bit) {
        let Some(step) = steps.first() else {
            return self.write(writing, start + writing.start, condition);
        };
        let mut choices = vec![(0_usize, condition)];
        for (place, &bit) in step.index.iter().enumerate().rev() {
            let mut both = Vec::new();
            for (index, condition) in choices {
                let higher = index.saturating_add(1 << place.min(62));
                both.push((index, self.graph().and(condition, !bit)));
                both.push((higher, self.graph().and(condition, bit)));
            }
            both.retain(|it| it.1 != Bit::ZERO && it.0.saturating_mul(step.stride) < step.size);
            choices = both;
        }
        let unknown = vec![step.unknown; step.width];
        for (index, condition) in choices {
            let (offset, room) = (index * step.stride, step.size - index * step.stride);
            if room >= step.width {
                self.scatter(writing, &steps[1..], start + offset, condition);
            } else {
                // Tools differ on a write that is partly out of range.
                self.write(
                    Writing { value: &unknown[..room], ..writing },
                    start + offset,
                    condition,
                );
            }
        }
        if step.stride == 1 {
            let overhang = Writing { value: &unknown[1..step.width.min(step.size + 1)], ..writing };
            let condition = self.graph().and(condition, step.is_negative);
            self.write(overhang, start, condition);
        }
    }

    fn write(&mut self, writing: Writing, start: usize, condition: Bit) {
        let Writing { variable, value, is_blocking, .. } = writing;
        let declared = &self.hierarchy.variables[variable];
        let is_shared = declared.writers.len() > 1 && declared.item.shape.elements().is_some();
        for (bit, &value) in (start..).zip(value) {
            let cell = Cell { variable, bit };
            self.set_if(
                condition,
                if is_blocking { Key::Now(cell) } else { Key::Later(cell) },
                value,
            );
            if is_shared && !is_blocking {
                self.set_if(condition, Key::IsWritten(cell), Bit::ONE);
            }
        }
        if is_blocking
            && declared.can_race
            && self.process.kind == Kind::Clocked
            && !value.is_empty()
        {
            self.set_if(condition, Key::IsChanged(variable), Bit::ONE);
        }
    }
}

/// The operands that take their width from `item`.
fn sized_with(item: &Item) -> &[Item] {
    match item.kind.trim_end_matches('S') {
        "ADD" | "SUB" | "MUL" | "DIV" | "MODDIV" | "AND" | "OR" | "XOR" | "NOT" | "NEGATE"
        | "EXTEND" => &item.children,
        "SHIFTL" | "SHIFTR" => item.list(1),
        "COND" => &item.children[1..],
        _ => &[],
    }
}

/// Whether Verilator has put `item` in to drop high bits. A select in the text has a place of its own.
fn is_cut(item: &Item) -> bool {
    item.kind == "SEL"
        && !item.notes.contains("decl[")
        && item.is_at(&item.children[0])
        && item.children[0].shape.bits > item.shape.bits
}
