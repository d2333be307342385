use clap::ValueEnum;

use super::bone::{CHECK_BYTES, Scenario};
use super::settings::{Mode, Tuning};
use super::totals::Totals;
use crate::web::objects::{Link, Policy};
use crate::web::support::log::Log;
use crate::web::support::log::testing::{log, misses_under, random_log, random_requests};
use crate::web::support::updates::Changes;

const TUNING: Tuning = Tuning {
    edges: 1,
    hub_capacity: None,
    origin_time: Some(2.0),
    free: 0.8,
    fetch_limit: 10.0,
    confidence: 0.25,
    recheck: 1000.0,
};

fn scenario<'a>(log: &'a Log, tuning: &'a Tuning) -> Scenario<'a> {
    Scenario { log, changes: None, tuning, bytes_per_second: 100.0, round_trip: 0.5 }
}

fn totals(requests: &str, tuning: Tuning, mode: Mode, capacity: u64) -> Totals {
    scenario(&log(requests), &tuning).replay(mode, capacity)
}

#[test]
fn with_everything_off_the_hits_are_those_of_lru() {
    for (seed, capacity) in [(1, 300), (2, 2000), (3, 7000)] {
        let log = random_log(seed);
        let totals = scenario(&log, &TUNING).replay(Mode::Lru, capacity);
        let (misses, missed_bytes) = misses_under(Policy::Lru, &log, capacity);
        assert_eq!((totals.misses, totals.link_bytes), (misses, [missed_bytes, 0, 0, 0]));
    }
}

#[test]
fn a_wait_is_the_queue_the_transfer_the_round_trip_and_the_origin() {
    // `a` takes 1 + 0.5 + 2, and `b` queues behind it. The hit at 3 waits for `a`, and the hub
    // still has it at 20.
    let requests = "0/0/a/100 0/0/b/100 3/0/a/100 10/0/c/200 20/0/a/100";
    let waits = totals(requests, TUNING, Mode::Lru, 200);
    assert_eq!((waits.wait_seconds, waits.hit_wait_seconds), (3.5 + 4.5 + 0.5 + 4.5 + 1.5, 0.5));
    let checked = totals("0/0/a/100 10/0/a/100", TUNING, Mode::CheckOnHit, 200);
    assert_eq!(checked.hit_wait_seconds, CHECK_BYTES as f64 / 100.0 + 0.5);
}

const TWO_VISITS: &str =
    "0/0/page/100 1/0/a.png/100 100/1/other/200 200/2/page/100 210/2/a.png/100";

#[test]
fn a_linked_object_is_prefetched_unless_the_link_is_busy_or_the_fetch_is_slow() {
    let used = |tuning| totals(TWO_VISITS, tuning, Mode::Prefetch, 200).used_early_copies;
    assert_eq!(used(TUNING), 1);
    assert_eq!(used(Tuning { free: 0.999, ..TUNING }), 0);
    // The paper's own limit, the round trip, lets nothing through.
    assert_eq!(used(Tuning { fetch_limit: 0.5, ..TUNING }), 0);
}

#[test]
fn a_referrers_link_is_used_only_once_the_log_has_shown_it() {
    let used = |known_at| {
        let mut log = log(&TWO_VISITS.replace("1/0/a.png", "1/3/a.png"));
        log.trace.links = vec![Link { from: 0, to: 1, embedded: true, known_at }];
        scenario(&log, &TUNING).replay(Mode::Prefetch, 200).used_early_copies
    };
    assert_eq!([1, 4].map(used), [1, 0]);
}

#[test]
fn a_popular_object_comes_back_in_place_of_a_less_popular_one() {
    let misses = |requests| totals(requests, TUNING, Mode::Prefetch, 100).misses;
    assert_eq!(misses("0/0/a/100 1/0/a/100 50/1/b/100 99/2/a/100"), 2);
    assert_eq!(misses("0/0/a/100 1/0/a/100 50/1/b/100 50/1/b/100 99/2/a/100"), 3);
}

#[test]
fn rechecks_end_stale_hits_and_quicken_for_what_changes() {
    let requests: Vec<String> = (0..40).map(|at| format!("{}/0/a/100", 100 * at + 1)).collect();
    let log = log(&requests.join(" "));
    let run = |mode, times: Vec<f64>| {
        let changes = Changes([(0, times)].into_iter().collect());
        let totals =
            Scenario { changes: Some(&changes), ..scenario(&log, &TUNING) }.replay(mode, 100);
        (totals.stale_hits, totals.link_bytes[2])
    };
    assert_eq!(run(Mode::Lru, vec![550.0]), (34, 0));
    assert_eq!(run(Mode::CheckOnHit, vec![550.0]), (0, 38 * CHECK_BYTES));
    assert_eq!(run(Mode::Revalidate, vec![]), (0, 3 * CHECK_BYTES));
    // The checks come at 1001, 1501, 2501 and 3501.
    assert_eq!(run(Mode::Revalidate, vec![550.0]), (5, 4 * CHECK_BYTES + 100));
}

#[test]
fn a_push_reaches_every_edge_and_is_charged_once() {
    let requests = "0/0/a/100 10/1/a/100 20/2/a/100 20/3/a/100";
    let totals = totals(requests, Tuning { edges: 4, ..TUNING }, Mode::Push, 100);
    assert_eq!(
        (totals.misses, totals.used_early_copies, totals.link_bytes),
        (2, 2, [200, 0, 0, 100])
    );
}

#[test]
fn no_decision_reads_the_future_and_link_bytes_add_up() {
    for (seed, edges) in [(1, 1), (2, 2), (3, 3), (4, 5)] {
        let (requests, tuning) = (random_requests(seed, 600), Tuning { edges, ..TUNING });
        let (whole, start) = (log(&requests.join(" ")), log(&requests[..400].join(" ")));
        for &mode in Mode::value_variants() {
            let [of_whole, of_start] = [&whole, &start].map(|log| {
                let mut bone = scenario(log, &tuning).start(mode, 3000);
                log.requests().take(400).for_each(|(it, now, client)| bone.serve(it, now, client));
                let carried: u64 = bone.edges.iter().map(|edge| edge.link.carried).sum();
                let Totals { link_bytes, bytes_by_period, .. } = bone.totals;
                let charged: u64 = link_bytes.iter().sum();
                assert_eq!(carried, charged + u64::from(edges - 1) * link_bytes[3]);
                assert_eq!(bytes_by_period.iter().sum::<u64>(), charged);
                Totals { span: (0.0, 0.0), bytes_by_period: Default::default(), ..bone.totals }
            });
            assert_eq!(of_whole, of_start, "{mode:?}");
            if mode == Mode::Cachebone && edges > 2 {
                assert!(of_whole.link_bytes.iter().all(|&bytes| bytes > 0), "{of_whole:?}");
            }
        }
    }
}
