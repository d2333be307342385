//! The server's updates, and the place of each id in the sequences.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::history::History;
use super::shape::{Shape, Slot};
use crate::common::error::Result;
use crate::web::support::sheet::whole_number;
use crate::web::support::times::Serials;
use crate::web::support::updates::read_updates;

/// A prime above the limit on objects, so its multiples reach every slot once. Names taken in turn
/// would put all that changes at the front of the sequences, which flatters the counts.
const SCATTER: u64 = 2_654_435_761;

/// The first id in the updates settles whether ids are numbers or names.
enum Ids {
    Unsettled,
    Numbers,
    /// Each takes a free slot when it is first met.
    Names(FxHashMap<String, Slot>),
}

pub(crate) struct Updates {
    pub(super) shape: Shape,
    /// In order of time.
    pub(super) events: Vec<(f64, Slot)>,
    ids: Ids,
    first_id: u64,
}

impl Updates {
    pub(super) fn none(shape: Shape, first_id: u64) -> Self {
        Self { shape, events: Vec::new(), ids: Ids::Unsettled, first_id }
    }

    pub fn read(path: &Path, shape: Shape, first_id: u64, serials: Serials) -> Result<Self> {
        let mut updates = Self::none(shape, first_id);
        read_updates(path, serials, |time, id| {
            let slot = updates.slot(id)?;
            updates.events.push((time, slot));
            Ok(())
        })?;
        Ok(updates)
    }

    pub fn summary(&self) -> String {
        let [plain, counted] = [false, true].map(|counts| self.shape.report_bits(counts));
        format!(
            "Updates: {}. A report has {plain} bits, or {counted} with counts for packets of {}.",
            self.events.len(),
            self.shape.packet
        )
    }

    /// The lowest id, if the ids are numbers.
    pub(super) fn first_number(&self) -> Option<u64> {
        matches!(self.ids, Ids::Numbers).then_some(self.first_id)
    }

    pub(super) fn slot(&mut self, id: &str) -> Result<Slot, String> {
        let objects = self.shape.objects as u64;
        match &mut self.ids {
            Ids::Unsettled => {
                let is_number = id.parse::<f64>().is_ok();
                self.ids = if is_number { Ids::Numbers } else { Ids::Names(FxHashMap::default()) };
                self.slot(id)
            }
            Ids::Numbers => {
                let slot = whole_number(id).and_then(|number| number.checked_sub(self.first_id));
                slot.filter(|&slot| slot < objects).map(|slot| slot as Slot).ok_or_else(|| {
                    let (first, last) = (self.first_id, self.first_id + objects - 1);
                    format!("the id is not from {first} to {last}. Check --objects and --first-id")
                })
            }
            Ids::Names(slots) => match slots.get(id) {
                Some(&slot) => Ok(slot),
                None if slots.len() as u64 == objects => {
                    Err(format!("there are more than {objects} different ids. Raise --objects"))
                }
                None => {
                    let slot = (slots.len() as u64 * SCATTER % objects) as Slot;
                    slots.insert(id.to_owned(), slot);
                    Ok(slot)
                }
            },
        }
    }

    /// The ids of `slots`, as JSON has them. A slot that no name has taken is left out.
    pub(super) fn ids(&self, slots: &[Slot]) -> Vec<Id> {
        let Ids::Names(known) = &self.ids else {
            return slots.iter().map(|&slot| Id::Number(self.first_id + u64::from(slot))).collect();
        };
        let names: FxHashMap<Slot, &String> = known.iter().map(|(id, &slot)| (slot, id)).collect();
        slots.iter().filter_map(|slot| Some(Id::Name((*names.get(slot)?).clone()))).collect()
    }

    /// The server's record after every update.
    pub(super) fn history(&self) -> History {
        History::after(self.shape, &self.latest_of_each())
    }

    /// Each object's latest update, newest first.
    pub(super) fn latest_of_each(&self) -> Vec<(f64, Slot)> {
        let mut seen = FxHashSet::default();
        self.events.iter().rev().filter(|(_, slot)| seen.insert(*slot)).copied().collect()
    }
}

#[derive(Debug, serde::Serialize)]
#[serde(untagged)]
pub(super) enum Id {
    Number(u64),
    Name(String),
}
