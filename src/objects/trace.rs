//! A request log in memory, with its objects numbered from zero.

/// An object's number: its rank by first request.
pub(crate) type Object = u32;

/// A request's position in the trace, which is the only clock that the policies have.
pub(crate) type Time = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Request {
    pub object: Object,
    pub time: Time,
    pub size: u64,
}

/// A link from one object to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Link {
    pub from: Object,
    pub to: Object,
    /// A browser loads the target without a click, as it does an image.
    pub embedded: bool,
    /// A policy may not use the link before this time, when a referrer reveals it.
    pub known_at: Time,
}

#[derive(Debug, Default)]
pub(crate) struct Trace {
    pub requests: Vec<Request>,
    pub names: Names,
    /// For each request, the seconds that a miss takes.
    pub fetch_seconds: Option<Vec<f64>>,
    /// In order of `known_at`.
    pub links: Vec<Link>,
    /// The subjects that a table gave, from the broadest to the narrowest.
    pub subjects: rustc_hash::FxHashMap<Object, Vec<String>>,
}

/// What the log calls each object.
#[derive(Debug)]
pub(crate) enum Names {
    Text(Vec<Box<str>>),
    Numbers(Vec<u64>),
}

impl Default for Names {
    fn default() -> Self {
        Self::Text(Vec::new())
    }
}

impl Trace {
    pub fn object_count(&self) -> usize {
        match &self.names {
            Names::Text(names) => names.len(),
            Names::Numbers(ids) => ids.len(),
        }
    }

    pub fn name(&self, object: Object) -> std::borrow::Cow<'_, str> {
        match &self.names {
            Names::Text(names) => (*names[object as usize]).into(),
            Names::Numbers(ids) => ids[object as usize].to_string().into(),
        }
    }

    pub fn requested_bytes(&self) -> u64 {
        self.requests.iter().map(|request| request.size).sum()
    }

    /// The smallest cache that holds every object, each at its first size.
    pub fn distinct_bytes(&self) -> u64 {
        let (mut next_new, mut bytes) = (0, 0);
        for request in &self.requests {
            if request.object == next_new {
                next_new += 1;
                bytes += request.size;
            }
        }
        bytes
    }
}
