//! One frame of zstd, with the checks that the decoder leaves to its caller.

use std::{
    error,
    io::{self, Read},
    iter,
};

use lccp_core::Budget;
use ruzstd::decoding::{
    BlockDecodingStrategy, FrameDecoder,
    errors::{DecodeBufferError, DecompressLiteralsError, FSEDecoderError, FrameDecoderError},
};

use crate::{Error, input::Input};

/// A window up to this size, that of level 19, needs no look at the free memory.
const SMALL_WINDOW: u64 = 8 << 20;
const LONGEST_HEADER: usize = 18;

/// Whether a frame of metadata comes next, as at the start of a file from `pzstd`.
pub(super) fn is_skippable(input: &mut Input) -> Result<bool, Error> {
    match input.peek(1)?.first() {
        Some(&first @ 0x50..=0x5f) => input.starts_with(&[first, 0x2a, 0x4d, 0x18]),
        _ => Ok(false),
    }
}

pub(super) struct Frame {
    pub(super) input: Input,
    /// `None` until the header is read.
    decoder: Option<FrameDecoder>,
    length: u64,
}

impl Frame {
    pub(super) fn new(input: Input) -> Self {
        Self { input, decoder: None, length: 0 }
    }

    fn skip(&mut self) -> io::Result<()> {
        let mut header = [0; 8];
        self.input.read_exact(&mut header)?;
        let size = u64::from_le_bytes(header) >> 32;
        let skipped = io::copy(&mut self.input.by_ref().take(size), &mut io::sink())?;
        if skipped == size { Ok(()) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }

    /// The decoder panics if the system refuses its window, which it may hold three times over as
    /// it grows. So a window that would not fit is refused here.
    fn read_header(&mut self) -> io::Result<FrameDecoder> {
        let within = |window| {
            let mut decoder = FrameDecoder::new();
            decoder.set_max_window_size(window);
            decoder
        };
        let header = self.input.peek(LONGEST_HEADER).map_err(Error::into_cause)?;
        let is_small = within(SMALL_WINDOW).init(header).is_ok();
        let mut decoder =
            within(if is_small { SMALL_WINDOW } else { Budget::available().bytes() / 4 });
        match decoder.init(&mut self.input) {
            Ok(()) => Ok(decoder),
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                Err(io::ErrorKind::OutOfMemory.into())
            }
            Err(cause) => Err(failure(cause)),
        }
    }
}

impl Read for Frame {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoder.is_none() && !is_skippable(&mut self.input).map_err(Error::into_cause)? {
            self.decoder = Some(self.read_header()?);
        }
        let Some(decoder) = &mut self.decoder else { return self.skip().map(|()| 0) };
        while decoder.can_collect() == 0 && !decoder.is_finished() {
            (decoder.decode_blocks(&mut self.input, BlockDecodingStrategy::UptoBlocks(1)))
                .map_err(failure)?;
        }
        let count = decoder.read(buffer)?;
        self.length += count as u64;
        let stored = decoder.get_checksum_from_data();
        let is_whole = (stored.is_none() || stored == decoder.get_calculated_checksum())
            && [0, self.length].contains(&decoder.content_size());
        if count == 0 && !is_whole {
            return Err(io::Error::other("a frame does not match its checksum or its length"));
        }
        Ok(count)
    }
}

/// The error of a decoder. It is `Unsupported` if the frame needs a dictionary. A frame need not name
/// its dictionary, and then only refers to text or to tables that it has not given, as damage may too.
fn failure(cause: FrameDecoderError) -> io::Error {
    let is_lacking = |cause: &(dyn error::Error + 'static)| {
        matches!(cause.downcast_ref(), Some(DecodeBufferError::NotEnoughBytesInDictionary { .. }))
            || matches!(
                cause.downcast_ref(),
                Some(DecompressLiteralsError::UninitializedHuffmanTable)
            )
            || matches!(cause.downcast_ref(), Some(FSEDecoderError::TableIsUninitialized))
    };
    let mut causes = iter::successors(Some(&cause as &dyn error::Error), |cause| cause.source());
    let doubt = match cause {
        FrameDecoderError::DictNotProvided { .. } => "",
        _ if causes.any(is_lacking) => ", or else is damaged",
        _ => return io::Error::other(cause),
    };
    let advice = "decompress it first with `zstd -d -D DICTIONARY`";
    io::Error::new(
        io::ErrorKind::Unsupported,
        format!("the zstd data needs a dictionary{doubt}; {advice}"),
    )
}
