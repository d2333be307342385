//! Which objects follow which page, as learned from the requests so far.

use rustc_hash::FxHashMap;

use crate::web::objects::{Link, Object, Request, is_embedded};
use crate::web::support::log::Log;

/// A request follows its client's latest page, if that was no longer ago than this.
const FOLLOW_SECONDS: f64 = 30.0;
const MAX_FOLLOWERS: usize = 16;

#[derive(Default)]
struct Page {
    requests: u32,
    /// Each with the number of times that it followed.
    followers: Vec<(Object, u32)>,
}

impl Page {
    /// The follower's count. A new one takes the place of the rarest.
    fn count_of(&mut self, object: Object) -> &mut u32 {
        let followers = &mut self.followers;
        let at = followers.iter().position(|&(known, _)| known == object).unwrap_or_else(|| {
            let rarest = (0..followers.len()).min_by_key(|&at| followers[at].1);
            if let Some(rarest) = rarest.filter(|_| followers.len() == MAX_FOLLOWERS) {
                followers.remove(rarest);
            }
            followers.push((object, 0));
            followers.len() - 1
        });
        &mut followers[at].1
    }
}

pub(super) struct Follows<'a> {
    log: &'a Log,
    /// The links that no referrer has yet revealed.
    hidden: &'a [Link],
    pages: FxHashMap<Object, Page>,
    /// For each client, its latest page and when it asked for it.
    latest: Vec<Option<(Object, f64)>>,
    is_page: Vec<bool>,
}

impl<'a> Follows<'a> {
    pub fn new(log: &'a Log) -> Self {
        let latest = vec![None; log.timeline.client_names.len()];
        let (pages, is_page) = Default::default();
        Self { log, hidden: &log.trace.links, pages, latest, is_page }
    }

    pub fn observe(&mut self, Request { object, time, .. }: Request, now: f64, client: usize) {
        if object as usize == self.is_page.len() {
            self.is_page.push(!is_embedded(&self.log.trace.name(object)));
        }
        if let Some((page, asked)) = self.latest[client]
            && page != object
            && now - asked <= FOLLOW_SECONDS
        {
            *self.pages.entry(page).or_default().count_of(object) += 1;
        }
        while let Some((link, later)) = self.hidden.split_first().filter(|it| it.0.known_at <= time)
        {
            let count = self.pages.entry(link.from).or_default().count_of(link.to);
            (*count, self.hidden) = (1.max(*count), later);
        }
        self.pages.entry(object).or_default().requests += 1;
        if self.is_page[object as usize] {
            self.latest[client] = Some((object, now));
        }
    }

    /// What followed at least `confidence` of the page's earlier requests, and how often.
    pub fn likely_after(
        &self,
        page: Object,
        confidence: f64,
    ) -> impl Iterator<Item = (Object, u32)> {
        self.pages.get(&page).into_iter().flat_map(move |page| {
            let least = confidence * f64::from(page.requests - 1);
            page.followers.iter().copied().filter(move |&(_, count)| f64::from(count) >= least)
        })
    }
}
