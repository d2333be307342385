use super::*;
use crate::web::support::log::testing::log;

/// For each message, the URLs that its booking then holds, or `x` for a refusal.
fn replies(rows: &[&str]) -> String {
    let log = log("0/0/a/10 0/0/b/30 0/0/c/50");
    let replies = decide(&Bookings::of(&rows.join("\n"), Some(&log)), 100).replies;
    replies.iter().map(|reply| reply.map_or("x".to_owned(), |held| held.to_string())).collect()
}

#[test]
fn the_worked_example_refuses_only_the_third_booking() {
    let rows = ["0,resv,1,50,10,30", "0,resv,2,50,20,40", "0,resv,3,20,25,50", "0,resv,4,20,30,50"];
    assert_eq!(replies(&rows), "00x0");
}

#[test]
fn a_booking_takes_its_smallest_urls_and_an_update_all_or_none() {
    let rows = ["0,resv,1,60,0,9,c b a", "1,updt,1,,,,c", "2,rels,1,,,,b", "3,updt,1,,,,c;a"];
    assert_eq!(replies(&rows), "2x12");
}

#[test]
fn a_release_keeps_the_space_and_a_deletion_frees_it() {
    let book = "0,resv,1,100,0,9,a b";
    assert_eq!(replies(&[book, "1,rels,1", "2,resv,2,1,2,9"]), "20x");
    assert_eq!(replies(&[book, "1,del,1,,,,b", "2,resv,2,31,2,9", "2,resv,2,30,2,9"]), "21x0");
    assert_eq!(replies(&[book, "1,del,1", "2,resv,2,100,2,9", "3,del,1"]), "200x");
}

#[test]
fn an_update_may_move_a_booking_to_where_it_fits() {
    let rows = ["0,resv,1,60,0,10", "0,resv,2,60,10,20", "1,updt,1,,,11", "1,updt,1,40,,15"];
    assert_eq!(replies(&rows), "00x0");
    assert_eq!(
        replies(&["0,resv,1,1,0,5", "4,resv,1,1,6,9", "5,updt,1", "5,resv,1,1,6,9"]),
        "0xx0"
    );
}

fn random_rows(seed: u64, ops: &[&str]) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(seed);
    let row = |time: u32| {
        let (op, id) = (ops[random.usize(..ops.len())], random.u32(time.saturating_sub(9)..=time));
        let (begin, urls) = (time + random.u32(..20), ["", "a", "b c"][random.usize(..3)]);
        let id = if op == "resv" { time } else { id };
        format!("{time},{op},{id},{},{begin},{},{urls}", random.u8(..70), begin + random.u32(1..20))
    };
    (0..80).map(row).collect()
}

#[test]
fn a_booking_is_accepted_exactly_when_it_fits_at_every_instant() {
    for seed in 0..20 {
        let bookings = Bookings::of(&random_rows(seed, &["resv"]).join("\n"), None);
        let mut booked = [0; 120];
        for (message, reply) in bookings.messages.iter().zip(decide(&bookings, 100).replies) {
            let instants =
                &mut booked[message.begin.unwrap() as usize..message.end.unwrap() as usize];
            let bytes = message.bytes.unwrap();
            assert_eq!(reply.is_ok(), instants.iter().all(|booked| booked + bytes <= 100));
            instants.iter_mut().for_each(|booked| *booked += if reply.is_ok() { bytes } else { 0 });
        }
    }
}

#[test]
fn a_refusal_changes_nothing_and_what_is_pinned_always_fits() {
    let log = log("0/0/a/10 0/0/b/30 0/0/c/50");
    for seed in 0..20 {
        let rows = random_rows(seed, &["resv", "resv", "updt", "rels", "del"]);
        let mut bookings = Bookings::of(&rows.join("\n"), Some(&log));
        let all = decide(&bookings, 100);
        let mut replies = all.replies.iter();
        bookings.messages.retain(|_| replies.next().unwrap().is_ok());
        assert!((10..70).contains(&bookings.messages.len()));
        let accepted = decide(&bookings, 100);
        assert!(accepted.replies.iter().eq(all.replies.iter().filter(|reply| reply.is_ok())));
        assert_eq!(accepted.changes, all.changes);

        let mut pinned = 0;
        for instant in all.changes.chunk_by(|a, b| a.0 == b.0) {
            for &(_, change, object) in instant {
                let size = bookings.sizes[object as usize] as i64;
                pinned += match change {
                    Change::Pin => size,
                    Change::Release | Change::Discard => -size,
                    _ => 0,
                };
            }
            assert!((0..=100).contains(&pinned));
        }
    }
}
