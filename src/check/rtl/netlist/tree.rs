//! Verilator's typed tree, from the dump that it writes once every node has its width.
//!
//! Its XML and JSON come later, when `x ^ x` has become 0 and an index has lost its high bits.

use rustc_hash::FxHashMap;

/// A line of the dump, such as `1:2:1: XOR 0x5a0 <e12> {c7as} @dt=0x5b0@(w1)`.
#[derive(Debug, Default)]
pub(super) struct Item {
    pub kind: String,
    /// Which of its parent's lists it is in.
    slot: u8,
    pub address: u64,
    pub line: usize,
    /// From 1, and modulo [`COLUMNS`].
    pub column: usize,
    pub name: String,
    /// The rest of the line, up to any link.
    pub notes: String,
    /// The variable, routine, module or block that it refers to.
    pub link: u64,
    /// The scopes before the name of a hierarchical reference.
    pub dotted: String,
    type_address: u64,
    pub shape: Shape,
    pub children: Vec<Item>,
}

pub(super) const COLUMNS: usize = 26 * 26;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Shape {
    /// Of all its elements together. 0 for what is no vector, such as a string or a real number.
    pub bits: usize,
    pub is_signed: bool,
    /// The left and right bounds of each unpacked dimension, the outermost first.
    pub dimensions: Vec<(i64, i64)>,
}

impl Shape {
    pub fn elements(&self) -> Option<usize> {
        self.dimensions.first().map(|(left, right)| left.abs_diff(*right) as usize + 1)
    }
}

impl Item {
    pub fn parse(dump: &str) -> Option<Self> {
        let mut open = vec![Self::default()];
        let close = |open: &mut Vec<Self>, depth: usize| {
            while open.len() > depth {
                let done = open.pop()?;
                open.last_mut()?.children.push(done);
            }
            Some(())
        };
        for (depth, item) in dump.lines().filter_map(parse_line) {
            close(&mut open, depth)?;
            open.push(item);
        }
        close(&mut open, 1)?;
        let mut root = open.pop()?;
        let mut types = FxHashMap::default();
        root.visit(&mut |item| {
            if item.kind.ends_with("DTYPE") {
                types.insert(item.address, item);
            }
        });
        let shapes = types.keys().map(|&address| (address, shape(&types, address))).collect();
        root.take_shapes(&shapes);
        Some(root)
    }

    fn take_shapes(&mut self, shapes: &FxHashMap<u64, Shape>) {
        if let Some(shape) = shapes.get(&self.type_address) {
            self.shape = shape.clone();
        }
        self.children.iter_mut().for_each(|child| child.take_shapes(shapes));
    }

    pub fn visit<'a>(&'a self, see: &mut impl FnMut(&'a Self)) {
        see(self);
        self.children.iter().for_each(|child| child.visit(see));
    }

    pub fn list(&self, slot: u8) -> &[Self] {
        let start = self.children.partition_point(|child| child.slot < slot);
        &self.children[start..self.children.partition_point(|child| child.slot <= slot)]
    }

    pub fn child(&self, kind: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.kind == kind)
    }

    pub fn has(&self, note: &str) -> bool {
        self.notes.split(' ').any(|word| word == note)
    }

    pub fn is_reference(&self) -> bool {
        self.kind == "VARREF" || self.kind == "VARXREF"
    }

    pub fn is_call(&self) -> bool {
        self.kind == "FUNCREF" || self.kind == "TASKREF"
    }

    pub fn is_parameter(&self) -> bool {
        self.has("GPARAM") || self.has("LPARAM")
    }

    pub fn is_at(&self, other: &Self) -> bool {
        (self.line, self.column) == (other.line, other.column)
    }
}

pub(super) fn address(word: &str) -> Option<u64> {
    let digits = word.strip_prefix("0x")?.split(|c: char| !c.is_ascii_hexdigit()).next()?;
    u64::from_str_radix(digits, 16).ok()
}

/// Verilator spells `a[0].b` as `a__BRA__0__KET____DOT__b`, and other marks in hexadecimal.
fn decoded(name: &str) -> String {
    let name = name.replace("__BRA__", "[").replace("__KET__", "]").replace("__DOT__", ".");
    name.replace("__02D", "-").replace("__024", "$").replace("__05F", "_")
}

fn parse_line(line: &str) -> Option<(usize, Item)> {
    let (path, rest) = line.trim_start().split_once(": ")?;
    let slot = path.rsplit(':').next()?.parse().ok()?;
    let (kind, rest) = rest.split_once(' ')?;
    let (place, mut rest) = rest.split_once('{')?.1.split_once('}')?;
    let mut item = Item { kind: kind.to_owned(), slot, ..Item::default() };
    item.address = line.split(' ').find_map(address)?;
    let place = place.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let (number, letters) = place.split_at(place.find(|c: char| !c.is_ascii_digit())?);
    item.line = number.parse().ok()?;
    item.column = letters.bytes().take(2).fold(0, |sum, c| 26 * sum + usize::from(c - b'a'));

    if let Some((before, typed)) = rest.split_once(" @dt=")
        && !before.contains("  ")
    {
        let (dtype, after) = typed.split_at(typed.find(' ').unwrap_or(typed.len()));
        item.type_address = address(dtype).unwrap_or_default();
        item.shape = written_shape(dtype).unwrap_or_default();
        rest = after;
    }
    if let Some(named) = rest.strip_prefix("  ") {
        let (name, after) = named.split_once(' ').unwrap_or((named, ""));
        (item.name, rest) = (decoded(name), after);
    }
    let arrow = ["-> ", "=> ", "<- "].into_iter().filter_map(|arrow| rest.find(arrow)).min();
    let (notes, link) = rest.split_at(arrow.unwrap_or(rest.len()));
    item.notes = notes.to_owned();
    let target = link.split_once("JUMPBLOCK").map_or(link, |(_, block)| block);
    item.link = target.split(' ').find_map(address).unwrap_or_default();
    if let Some((_, dotted)) = link.split_once(".=") {
        item.dotted = decoded(dotted.split(' ').next()?);
    }
    Some((path.split(':').count(), item))
}

/// From `0x5b0@(G/swu32/1)`: generic, signed, unsized and 32 bits wide. A real number has a `d`.
fn written_shape(dtype: &str) -> Option<Shape> {
    let inside = dtype.split_once('(')?.1.split_once(')')?.0;
    let (flags, width) = inside.trim_start_matches("G/").split_once('w')?;
    let bits = width.trim_start_matches('u').split('/').next()?.parse().ok()?;
    (!flags.contains('d')).then(|| Shape { bits, is_signed: flags == "s", dimensions: Vec::new() })
}

fn shape(types: &FxHashMap<u64, &Item>, at: u64) -> Shape {
    let Some(item) = types.get(&at) else { return Shape::default() };
    let inner = || {
        let inner = item.notes.split_once("refdt=").and_then(|(_, inner)| address(inner));
        shape(types, inner.unwrap_or(item.link))
    };
    match item.kind.as_str() {
        "BASICDTYPE" | "PACKARRAYDTYPE" | "ENUMDTYPE" => item.shape.clone(),
        "STRUCTDTYPE" | "UNIONDTYPE" if item.has("[PACKED]") => item.shape.clone(),
        "REFDTYPE" | "CONSTDTYPE" | "MEMBERDTYPE" | "PARAMTYPEDTYPE" => match item.type_address {
            0 => inner(),
            actual if actual == at => inner(),
            actual => shape(types, actual),
        },
        "UNPACKARRAYDTYPE" => {
            let bounds = || {
                let (left, right) = item.notes.rsplit_once('[')?.1.split_once(':')?;
                Some((left.parse().ok()?, right.split(']').next()?.parse().ok()?))
            };
            let (mut shape, Some(bounds)) = (inner(), bounds()) else { return Shape::default() };
            shape.dimensions.insert(0, bounds);
            Shape { bits: shape.bits.saturating_mul(shape.elements().unwrap_or(0)), ..shape }
        }
        _ => Shape::default(),
    }
}
