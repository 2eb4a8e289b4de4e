//! The optional line after a case's answers.

use std::fmt;

/// What a program says of one case: `# build_ns=… query_ns=… bytes=…`. Any field may be missing.
///
/// ```
/// use lccp_check::protocol::Timing;
///
/// let timing = Timing::parse("# build_ns=10 query_ns=20 bytes=30").unwrap();
/// assert_eq!(timing, Timing::new(10, 20, 30));
/// assert_eq!(timing.to_string(), "# build_ns=10 query_ns=20 bytes=30");
/// assert_eq!(Timing::parse("# a remark"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing([Option<u64>; 4]);

const KEYS: [&str; 4] = ["build_ns", "query_ns", "bytes", "peak_bytes"];

/// What an implementation begins to do. It says so to the code that takes its [`Timing`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// It builds its index, or solves a case that has no queries. What came before is not timed.
    Build,
    /// It answers the queries.
    Queries,
    /// It has the output, and what follows is not timed.
    Done,
}

impl Timing {
    /// A line with these three fields.
    pub fn new(build_ns: u64, query_ns: u64, bytes: u64) -> Self {
        Self([Some(build_ns), Some(query_ns), Some(bytes), None])
    }

    /// A line with any of `build_ns`, `query_ns`, `bytes` and `peak_bytes`.
    pub fn from_fields(fields: [Option<u64>; 4]) -> Self {
        Self(fields)
    }

    /// Reads a line that starts with `#`; `None` if no field of it has a known key and a number.
    /// Fractions and exponents are rounded, since some languages keep time as a float.
    pub fn parse(line: &str) -> Option<Self> {
        let fields = line.strip_prefix('#')?.split_whitespace();
        let values = KEYS.map(|key| {
            let text =
                fields.clone().find_map(|field| field.strip_prefix(key)?.strip_prefix('='))?;
            let rounded = text.parse().ok().filter(|value| (0.0..1.8e19).contains(value));
            text.parse().ok().or(rounded.map(|value: f64| value.round() as u64))
        });
        values.iter().any(Option::is_some).then_some(Self(values))
    }

    /// The nanoseconds of the build.
    pub fn build_ns(&self) -> Option<u64> {
        self.0[0]
    }

    /// The nanoseconds of all the case's queries together.
    pub fn query_ns(&self) -> Option<u64> {
        self.0[1]
    }

    /// The size of the index.
    pub fn bytes(&self) -> Option<u64> {
        self.0[2]
    }

    /// The most memory that the build took, beside its input.
    pub fn peak_bytes(&self) -> Option<u64> {
        self.0[3]
    }
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#")?;
        let mut fields = KEYS.iter().zip(self.0).filter_map(|(key, value)| Some((key, value?)));
        fields.try_for_each(|(key, value)| write!(f, " {key}={value}"))
    }
}
