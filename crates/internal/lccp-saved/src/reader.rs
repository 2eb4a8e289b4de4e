//! Reading a container.

use std::{fmt::Display, sync::Arc};

use bytemuck::Pod;
use lccp_core::{Error, Exception, PartialWord, Shape, memory};

use crate::{
    Array, Mapping, Pages, Writer,
    header::{self, ARRAYS, Header, Section, corrupt, damaged},
};

/// An open file, whose header and length are checked.
#[derive(Debug)]
pub struct Container {
    name: String,
    mapping: Arc<Mapping>,
    header: Header,
}

impl Container {
    /// Checks the header and the length.
    pub fn new(name: String, mapping: Mapping) -> Result<Self, Error> {
        let header = header::decode(mapping.as_ref())?;
        let len = mapping.as_ref().len();
        match header.last().range.end {
            whole if len < whole => Err(header::cut_off(len, whole)),
            whole if len > whole => Err(damaged("it has data after its end")),
            _ => Ok(Self { name, mapping: mapping.into(), header }),
        }
    }

    /// The version of the format.
    pub fn version(&self) -> u32 {
        self.header.version
    }

    /// What messages call the file. Only the errors of its [`Pages`] name it.
    pub fn name(&self) -> &str {
        &self.name
    }

    fn bytes(&self) -> &[u8] {
        (*self.mapping).as_ref()
    }

    /// The sections after the first `taken`.
    pub fn reader(&self, taken: usize) -> Reader<'_> {
        Reader { container: self, taken }
    }

    /// The word in the last section, which the file states to have these `letters` and this `shape`.
    ///
    /// In version 1 all cells are checked now. Otherwise each of the pages is checked at its first use.
    pub fn word(
        &self,
        letters: Vec<u32>,
        shape: Shape,
    ) -> Result<(PartialWord, Option<Arc<Pages>>), Error> {
        let last = self.header.sections.len() - 1;
        let cells = self.array::<u8>(last).expect("a section lies within the file");
        if self.version() == 1 {
            self.check(last, "section of cells")?;
            let counts = |shape: &Shape| (shape.len(), shape.holes(), shape.hole_blocks());
            let word = PartialWord::from_cells(cells, letters).ok();
            let word = word.filter(|word| counts(word.shape()) == counts(&shape));
            return Ok((word.ok_or_else(|| corrupt("cells"))?, None));
        }
        if self.header.last().checksum != 0 {
            return Err(corrupt("cells"));
        }
        let mut from = self.reader(ARRAYS);
        let exceptions = read_exceptions(&mut from, shape.len())?;
        let checksums = from.array("page checksums", None)?;
        let is_packed = exceptions.is_some();
        let pages =
            Arc::new(Pages::new(self.name.clone(), cells.clone(), checksums, shape, is_packed)?);
        let word = match exceptions {
            Some(exceptions) => {
                PartialWord::from_saved_codes(cells, exceptions, letters, shape, pages.clone())
            }
            None => PartialWord::from_saved_cells(cells, letters, shape, pages.clone()),
        };
        Ok((word.map_err(|_| corrupt("cells"))?, Some(pages)))
    }

    /// Checks every byte but the cells.
    pub fn check_others(&self) -> Result<(), Error> {
        let sections = &self.header.sections;
        let mut end = header::header_bytes(sections.len());
        for Section { range, .. } in sections {
            if self.bytes()[end..range.start].iter().any(|&byte| byte != 0) {
                return Err(damaged(format_args!("the padding from byte {end} on is not zero")));
            }
            end = range.end;
        }
        (1..sections.len()).try_for_each(|nth| self.check(nth - 1, format_args!("section {nth}")))
    }

    fn array<T: Pod>(&self, number: usize) -> Option<Array<T>> {
        Array::within(self.mapping.clone(), self.header.sections[number].range.clone())
    }

    fn check(&self, number: usize, name: impl Display) -> Result<(), Error> {
        let Section { range, checksum } = &self.header.sections[number];
        if header::checksum(&self.bytes()[range.clone()]) == *checksum {
            return Ok(());
        }
        Err(damaged(format_args!("its {name} does not match its checksum")))
    }
}

/// The exceptions of a word of `len` symbols, if it is packed.
fn read_exceptions(from: &mut Reader, len: usize) -> Result<Option<Vec<Exception>>, Error> {
    let numbers = from.numbers("exceptions")?;
    let triples = match numbers.as_chunks() {
        ([], []) => return Ok(None),
        ([triples @ .., last], []) if *last == [len, len, 0xff] => triples,
        _ => return Err(corrupt("exceptions")),
    };
    let mut exceptions = memory::with_capacity(triples.len() + 1)?;
    for &[start, end, cell] in triples {
        let cell = cell.try_into().map_err(|_| corrupt("exceptions"))?;
        exceptions.push(Exception { start, end, cell });
    }
    Ok(Some(exceptions))
}

/// Gives out the sections in their order, each after a check against its checksum.
///
/// A file from a stranger may have right checksums and any content. So whoever takes an array checks
/// its length, and checks each value that it uses as a place in another.
#[derive(Debug)]
pub struct Reader<'a> {
    /// The file.
    pub container: &'a Container,
    /// The number of sections before the next.
    pub taken: usize,
}

impl<'a> Reader<'a> {
    /// Adds the remaining sections of the backend to `to` as they are, once the file has passed
    /// [`check_others`](Container::check_others).
    pub fn copy_rest(self, to: &mut Writer<'a>) -> Result<(), Error> {
        self.container.check_others()?;
        for Section { range, .. } in &self.container.header.sections[self.taken..ARRAYS] {
            to.array(&self.container.bytes()[range.clone()]);
        }
        Ok(())
    }

    /// The next section, which messages call `name`. It must have `len` items, if that is given.
    pub fn array<T: Pod>(&mut self, name: &str, len: Option<usize>) -> Result<Array<T>, Error> {
        self.container.check(self.taken, format_args!("section of {name}"))?;
        let array = self.container.array(self.taken);
        self.taken += 1;
        array.filter(|array| len.is_none_or(|len| array.len() == len)).ok_or_else(|| corrupt(name))
    }

    /// A copy of the next section, which has numbers of 64 bits.
    pub fn numbers(&mut self, name: &str) -> Result<Vec<usize>, Error> {
        let stored = self.array::<u64>(name, None)?;
        let mut numbers = memory::with_capacity(stored.len())?;
        numbers.extend(stored.iter().map(|&number| usize::try_from(number).unwrap_or(usize::MAX)));
        Ok(numbers)
    }

    /// The same for a section of so many.
    pub fn parameters<const N: usize>(&mut self, name: &str) -> Result<[usize; N], Error> {
        self.numbers(name)?.try_into().map_err(|_| corrupt(name))
    }
}
