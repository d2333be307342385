//! What the mobile proxy fetches when a client returns.

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::common::error::{Result, refuse};
use crate::web::objects::Object;
use crate::web::support::log::Log;
use crate::web::support::sheet::Sheet;

const PROFILES: Sheet<2> =
    Sheet { columns: [&["client", "user", "imsi"], &["urls", "url"]], required: 2 };

/// The profile of the client at each of its returns. It depends only on the log, so every replay
/// shares it.
pub(crate) struct Profiles {
    /// The position of the request with which the client returns, in rising order.
    pub(super) returns: Vec<(u32, Vec<Object>)>,
}

/// One client's most requested objects, with their counts. Of equals, the earlier stays.
#[derive(Clone, Default)]
struct Favourites(Vec<(u32, Object)>);

impl Favourites {
    fn raise(&mut self, object: Object, count: u32, room: usize) {
        self.0.retain(|&(_, other)| other != object);
        self.0.insert(self.0.partition_point(|&(other, _)| other >= count), (count, object));
        self.0.truncate(room);
    }
}

impl Profiles {
    /// For each client that the table names, the URLs of its rows. What the log lacks is ignored.
    pub fn read_given(path: &Path, log: &Log) -> Result<FxHashMap<usize, Vec<Object>>> {
        let names = log.timeline.client_names.iter().map(|name| name.text());
        let (clients, objects) =
            (names.zip(0..).collect::<FxHashMap<_, _>>(), log.objects_by_name());
        let mut given: FxHashMap<usize, Vec<Object>> = FxHashMap::default();
        PROFILES.read(path, |_, [client, urls]| {
            if let Some(&client) = clients.get(client) {
                let known = urls.split_whitespace().filter_map(|url| objects.get(url));
                given.entry(client).or_default().extend(known);
            }
            Ok(())
        })?;
        if given.values().all(Vec::is_empty) {
            let path = path.display();
            refuse!("{path}: no row names a client and a URL of the log. Write rows of client,url");
        }
        Ok(given)
    }

    /// A client without a given profile has the `learned` objects that it asked for most before.
    /// Its first request counts as a return.
    pub fn new(
        log: &Log,
        given: &FxHashMap<usize, Vec<Object>>,
        learned: usize,
        idle: f64,
    ) -> Self {
        let clients = log.timeline.client_names.len();
        let mut last_seen = vec![f64::NEG_INFINITY; clients];
        let mut favourites = vec![Favourites::default(); clients];
        let mut counts: FxHashMap<(usize, Object), u32> = FxHashMap::default();
        let mut returns = Vec::new();
        for (request, now, client) in log.requests() {
            if now - std::mem::replace(&mut last_seen[client], now) >= idle {
                let so_far = || favourites[client].0.iter().map(|&(_, object)| object).collect();
                returns.push((request.time, given.get(&client).cloned().unwrap_or_else(so_far)));
            }
            let count = counts.entry((client, request.object)).or_default();
            *count += 1;
            favourites[client].raise(request.object, *count, learned);
        }
        returns.retain(|(_, profile): &(u32, Vec<Object>)| !profile.is_empty());
        Self { returns }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::web::support::log::testing::log;

    #[test]
    fn a_profile_is_learned_from_the_clients_own_earlier_requests() {
        let log = log("0/0/a/1 1/0/b/1 2/0/c/1 3/0/c/1 4/1/d/1 1802/0/c/1 3602/0/d/1 3603/0/d/1");
        let learned = Profiles::new(&log, &FxHashMap::default(), 2, 1800.0);
        assert_eq!(learned.returns, [(6, vec![2, 0])]);
        let given = Profiles::new(&log, &[(1, vec![1])].into_iter().collect(), 0, 1800.0);
        assert_eq!(given.returns, [(4, vec![1])]);
    }
}
