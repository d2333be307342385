//! One report as it is broadcast, and the two ways in which a client decodes it.

use super::history::History;
use super::shape::{Advice, LookUp, Shape, Slot};

#[derive(Debug, PartialEq)]
pub(super) struct Sequence {
    pub bits: Vec<bool>,
    /// The ones in each packet.
    pub counts: Vec<usize>,
}

pub(super) struct Report {
    pub shape: Shape,
    /// For each level from 0.
    pub times: Vec<f64>,
    /// From level 1.
    sequences: Vec<Sequence>,
}

impl Report {
    pub fn new(history: &History) -> Self {
        let shape = history.shape;
        // A level has one bit for each 1 in the level above, and is padded with zeros.
        let mut members: Vec<Slot> = (0..shape.objects as Slot).collect();
        let sequence = |level| {
            let mut bits: Vec<bool> =
                members.iter().map(|&it| history.is_marked(it, level)).collect();
            bits.resize(shape.length(level), false);
            members.retain(|&slot| history.is_marked(slot, level));
            let counts = bits.chunks(shape.packet).filter(|_| level > 1).map(ones).collect();
            Sequence { bits, counts }
        };
        let mut sequences: Vec<Sequence> = shape.levels().rev().map(sequence).collect();
        sequences.reverse();
        Self { shape, times: history.times(), sequences }
    }

    pub fn sequence(&self, level: usize) -> &Sequence {
        &self.sequences[level - 1]
    }

    /// Bit-Sequences: the objects that `level` marks, found from the bottom up.
    pub fn marked(&self, level: usize) -> Vec<Slot> {
        let positions_of_ones = |level| -> Vec<Slot> {
            let bits = (0..).zip(&self.sequence(level).bits);
            bits.filter_map(|(position, &bit)| bit.then_some(position)).collect()
        };
        (level + 1..=self.shape.top()).fold(positions_of_ones(level), |marked, above| {
            let above = positions_of_ones(above);
            marked.into_iter().map(|rank| above[rank as usize]).collect()
        })
    }

    /// With bit counts: one object, followed from the top down.
    pub fn look_up(&self, slot: Slot, level: usize) -> LookUp {
        let ones_before = |level, position: usize| {
            let (Sequence { bits, counts }, packet) =
                (self.sequence(level), position / self.shape.packet);
            counts[..packet].iter().sum::<usize>()
                + ones(&bits[packet * self.shape.packet..position])
        };
        self.shape.look_up(slot, level, |level, at| self.sequence(level).bits[at], ones_before)
    }

    /// What a client drops of the whole server's objects.
    pub fn dropped(&self, last_listened: f64) -> Vec<Slot> {
        match Advice::for_client(&self.times, last_listened) {
            Advice::KeepAll => Vec::new(),
            Advice::DropAll => (0..self.shape.objects as Slot).collect(),
            Advice::Use(level) => self.marked(level),
        }
    }

    /// Whether one copy goes, decoded by the counts.
    pub fn drops(&self, slot: Slot, last_valid: f64) -> bool {
        match Advice::for_client(&self.times, last_valid) {
            Advice::Use(level) => self.look_up(slot, level).is_marked,
            advice => advice == Advice::DropAll,
        }
    }
}

fn ones(bits: &[bool]) -> usize {
    bits.iter().filter(|&&bit| bit).count()
}

#[cfg(test)]
mod tests {
    use super::super::updates::Updates;
    use super::*;

    fn example() -> Report {
        let mut history = History::new(Shape::new(16, None));
        for (id, time) in [3, 10, 7, 5, 1, 16, 6, 12, 8].into_iter().zip((18..).step_by(2)) {
            history.update(id - 1, f64::from(time));
        }
        Report::new(&history)
    }

    #[test]
    fn the_worked_example_gives_its_sequences_times_and_counts() {
        let report = example();
        let level = |level| {
            let Sequence { bits, counts } = report.sequence(level);
            let bits: String = bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
            format!("{bits} {} {counts:?}", report.times[level])
        };
        let expected =
            ["1000111101010001 18 [1, 4, 2, 1]", "00101011 26 [1, 3]", "0110 30 [2]", "10 32 []"];
        assert_eq!([4, 3, 2, 1].map(level), expected);
        // Six times, 30 bits and seven counts of three bits.
        assert_eq!([false, true].map(|counts| report.shape.report_bits(counts)), [222, 243]);
    }

    #[test]
    fn the_worked_examples_clients_drop_what_it_says() {
        let ids = |time| example().dropped(time).iter().map(|it| it + 1).collect::<Vec<_>>();
        let expected = [vec![], vec![8], vec![8, 12], vec![6, 8, 12, 16], (1..=16).collect()];
        assert_eq!([34.0, 33.0, 31.0, 27.0, 17.0].map(ids), expected);
        // Object 8 is the last bit of a packet, after one count, and then the first of one.
        assert_eq!(example().look_up(7, 3), LookUp { is_marked: true, bits_examined: 4 + 3 + 1 });
    }

    #[test]
    fn all_decoders_agree_and_miss_no_update_even_when_times_tie() {
        let mut random = fastrand::Rng::with_seed(1);
        for objects in (1..24).chain([64, 150, 333]) {
            let packet = random.bool().then(|| random.u32(1..9));
            let mut history = History::new(Shape::new(objects, packet));
            let mut updates = Updates::none(history.shape, 0);
            let (mut now, mut latest) = (0, vec![-1; objects as usize]);
            for _ in 0..40 {
                for _ in 0..random.u32(1..3 + objects / 10) {
                    let slot = random.u32(..objects);
                    now += random.i32(0..2);
                    latest[slot as usize] = now;
                    history.update(slot, now.into());
                    updates.events.push((now.into(), slot));
                }
                let (report, since) = (Report::new(&history), random.i32(-1..=now));
                let at_once = Report::new(&updates.history());
                assert_eq!(
                    (&at_once.times, &at_once.sequences),
                    (&report.times, &report.sequences)
                );
                let dropped = report.dropped(since.into());
                assert!(
                    (0..objects).filter(|&it| report.drops(it, since.into())).eq(dropped.clone())
                );
                let changed = (0..objects).filter(|&slot| latest[slot as usize] > since);
                assert!(changed.clone().all(|slot| dropped.contains(&slot)));
                assert!(dropped.len() <= 2 * changed.count());
                for level in report.shape.levels() {
                    let slot = random.u32(..objects);
                    assert_eq!(history.look_up(slot, level), report.look_up(slot, level));
                }
            }
        }
    }
}
