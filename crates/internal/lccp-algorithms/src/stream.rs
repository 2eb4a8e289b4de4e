//! Whole files, on all threads, with the results in order and in bounded memory.

use std::{iter, mem, ops::Range};

use lccp_core::{Error, PartialWord, memory};
use lccp_io::{Document, Records, WordReader};
use lccp_kernels::threads;

use crate::{Engine, Found, Hit, Searcher, Text};

/// The symbols that make one job: enough to dwarf the cost of handing over its results.
const JOB_LEN: usize = 1 << 16;
/// A job hands over its results when it has so many hits.
const HITS_AT_A_TIME: usize = 1 << 14;
/// Records are gathered until they take this many bytes, so that short ones share their overheads.
const BATCH_BYTES: usize = 2 << 20;

impl Engine<'_> {
    /// Calls `compute` on each record of `document`, on the engine's threads, and gives `take` the
    /// number of each record and its result, in order. The first error ends the run.
    pub fn for_each_record<T: Send + 'static, E: From<Error> + Send + 'static>(
        &self,
        document: &Document,
        compute: impl Fn(&Engine, &PartialWord) -> Result<T, E> + Sync,
        mut take: impl FnMut(usize, T) -> Result<(), E>,
    ) -> Result<(), E> {
        document.verify().map_err(Error::from)?;
        let records = document.records();
        let mut jobs = Vec::new();
        let mut first = 0;
        for (&end, after) in records.ends().iter().zip(1..) {
            if after == records.len() || end - records.range(first).start >= JOB_LEN {
                jobs.push(mem::replace(&mut first, after)..after);
            }
        }
        let workers = self.options.threads().min(jobs.len()).max(1);
        let engine = self.share(workers, self.options.threads() / workers);
        let of_record = |record| {
            self.check_interrupt()?;
            Ok((record, compute(&engine, &document.word().slice(records.range(record))?)?))
        };
        let work = |job: Range<usize>| [job.map(of_record).collect::<Result<Vec<_>, E>>()];
        threads::in_order(workers, jobs.into_iter(), work, |results| {
            results?.into_iter().try_for_each(|(record, result)| take(record, result))
        })
    }
}

impl Searcher {
    /// Searches a file as it is read, on the engine's threads, and returns how many hits were
    /// [left out](crate::Found::left_out). FASTA and FASTQ are held a few records at a time.
    ///
    /// Each thread passes hits of one record, with its name, to `gather`, which adds them to a `T`.
    /// So formatting is shared too. This thread gives each `T` to `take`, in the order of the hits.
    ///
    /// ```
    /// use lccp_algorithms::{Engine, SearchOptions, Searcher};
    /// use lccp_core::{BuildOptions, Error};
    /// use lccp_io::{ReadOptions, Source, WordReader};
    ///
    /// let reader = WordReader::new(Source::from_text(">a\nACGT\n>b\nTTNCG"), &ReadOptions::new())?;
    /// let searcher = Searcher::new(&[reader.rules().parse("ACG")?], &SearchOptions::new())?;
    /// let builder = lccp_naive::WalkBuilder;
    /// let mut lines = String::new();
    /// searcher.stream(
    ///     reader,
    ///     &Engine::new(&builder, BuildOptions::new()),
    ///     |text: &mut String, name, hits| {
    ///         text.extend(hits.iter().map(|hit| format!("{name} {:?}\n", hit.range())));
    ///         Ok::<_, Error>(())
    ///     },
    ///     |text| Ok(lines += &text),
    /// )?;
    /// assert_eq!(lines, "a 0..3\nb 2..5\n");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn stream<T: Default + Send + 'static, E: From<Error> + Send + 'static>(
        &self,
        mut reader: WordReader,
        engine: &Engine,
        gather: impl Fn(&mut T, &str, &[Hit]) -> Result<(), E> + Sync,
        mut take: impl FnMut(T) -> Result<(), E>,
    ) -> Result<u64, E> {
        if reader.sequences().is_none() {
            return self.stream_document(
                &reader.read_all().map_err(Error::from)?,
                engine,
                gather,
                take,
            );
        }
        let holes = reader.rules().hole_bytes();
        let mut earlier_records = 0;
        let mut left_out = 0;
        let mut batches = iter::from_fn(move || read_batch(&mut reader).transpose());
        let each = |batch: Result<(Vec<u8>, Records), Error>| {
            let (letters, records) = batch?;
            let mut text = Text::from_bytes(&letters, &holes);
            text.is_sequence = true;
            left_out +=
                self.stream_batch(text, &records, earlier_records, engine, &gather, &mut take)?;
            earlier_records += records.len();
            Ok::<_, E>(())
        };
        if engine.options.threads() > 1 {
            threads::ahead(batches, 0).try_for_each(each)
        } else {
            batches.try_for_each(each)
        }?;
        Ok(left_out)
    }

    /// As [`stream`](Self::stream), for a word that is in memory.
    pub fn stream_document<T: Default + Send + 'static, E: From<Error> + Send + 'static>(
        &self,
        document: &Document,
        engine: &Engine,
        gather: impl Fn(&mut T, &str, &[Hit]) -> Result<(), E> + Sync,
        mut take: impl FnMut(T) -> Result<(), E>,
    ) -> Result<u64, E> {
        document.verify().map_err(Error::from)?;
        self.stream_batch(
            Text::from_document(document),
            document.records(),
            0,
            engine,
            &gather,
            &mut take,
        )
    }

    /// Searches the text of some records, which follow so many earlier ones.
    fn stream_batch<T: Default + Send + 'static, E: From<Error> + Send + 'static>(
        &self,
        text: Text,
        records: &Records,
        earlier_records: usize,
        engine: &Engine,
        gather: &(impl Fn(&mut T, &str, &[Hit]) -> Result<(), E> + Sync),
        take: &mut impl FnMut(T) -> Result<(), E>,
    ) -> Result<u64, E> {
        let mut left_out = 0;
        let search = self.over(text.with_record_ends(records.ends()), engine);
        let next_results = |finds: &mut dyn Iterator<Item = Result<Found, Error>>| {
            let mut gathered = None;
            let mut count = 0;
            let mut left_out = 0;
            while count < HITS_AT_A_TIME
                && let Some(found) = finds.next()
            {
                let mut found = found?;
                let gathered = gathered.get_or_insert_default();
                for hits in found.hits.chunk_by_mut(|a, b| a.record == b.record) {
                    let name = records.name(hits[0].record);
                    hits.iter_mut().for_each(|hit| hit.record += earlier_records);
                    gather(gathered, name, hits)?;
                }
                count += found.hits.len();
                left_out += found.left_out();
            }
            Ok(gathered.map(|gathered| (gathered, left_out)))
        };
        let work = |part: usize| {
            let mut finds = search.finds(part);
            iter::from_fn(move || next_results(&mut finds).transpose())
        };
        threads::in_order(search.threads, 0..search.parts, work, |results: Result<_, E>| {
            let (gathered, more) = results?;
            left_out += more;
            take(gathered)
        })?;
        Ok(left_out)
    }
}

/// The letters and the records of the next batch, or `None` at the end of the file.
fn read_batch(reader: &mut WordReader) -> Result<Option<(Vec<u8>, Records)>, Error> {
    let Some(sequences) = reader.sequences() else { return Ok(None) };
    let mut letters = memory::with_capacity(BATCH_BYTES + BATCH_BYTES / 8)?;
    let records = sequences.read_records(&mut letters, BATCH_BYTES)?;
    Ok((!records.is_empty()).then_some((letters, records)))
}
