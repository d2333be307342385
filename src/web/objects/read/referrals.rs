//! The links that a log's referrers reveal.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::Catalogue;
use crate::web::objects::trace::{Link, Name, Object, Time};
use crate::web::objects::url;

/// The object that each referrer names. A server logs paths but whole referrers, so the host whose
/// referrers name the most logged paths is taken for the server's own.
fn resolve(referrers: &[Name], objects: &Catalogue) -> Vec<Option<Object>> {
    let mut found = vec![None; referrers.len()];
    let mut by_host: BTreeMap<String, Vec<(usize, Object)>> = BTreeMap::new();
    for (at, referrer) in referrers.iter().enumerate() {
        let text = referrer.text();
        let (host, path) = url::split_host(text.split('#').next().unwrap_or(&text));
        let at_host =
            |port| objects.find(format!("http://{}{port}{path}", host.to_lowercase()).as_bytes());
        found[at] = objects
            .find(text.as_bytes())
            .or_else(|| ["", ":443", ":80"].into_iter().find_map(at_host));
        if let (None, Some(object)) = (found[at], objects.find(path.as_bytes())) {
            let host = host.to_lowercase().trim_start_matches("www.").to_owned();
            by_host.entry(host).or_default().push((at, object));
        }
    }
    let distinct_paths = |matches: &&Vec<(usize, Object)>| {
        matches.iter().map(|&(_, object)| object).collect::<FxHashSet<_>>().len()
    };
    for &(at, object) in by_host.values().max_by_key(distinct_paths).into_iter().flatten() {
        found[at] = Some(object);
    }
    found
}

pub(super) fn links(
    referrers: Catalogue,
    referrals: &FxHashMap<(Object, Object), Time>,
    objects: &Catalogue,
) -> Vec<Link> {
    let sources = resolve(&referrers.into_names(), objects);
    let link = |(&(referrer, to), &known_at): (&(Object, Object), &Time)| {
        Some(Link { from: sources[referrer as usize]?, to, embedded: false, known_at })
    };
    let mut links: Vec<Link> = referrals.iter().filter_map(link).collect();
    links.sort_unstable_by_key(|link| link.known_at);
    links
}
