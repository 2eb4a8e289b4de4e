//! All frames of a zstd file. `ruzstd` streams only one, and leaves its checksum to the caller.

use std::io::{self, BufRead, Read};

use lccp_core::Budget;
use ruzstd::decoding::{
    BlockDecodingStrategy, FrameDecoder,
    errors::{FrameDecoderError, ReadFrameHeaderError},
};

use crate::input::Input;

pub(super) struct Frames {
    input: Input,
    decoder: FrameDecoder,
    /// The bytes that the current frame has given. Holds `None` between two frames.
    length: Option<u64>,
}

impl Frames {
    pub(super) fn new(input: Input) -> Self {
        let mut decoder = FrameDecoder::new();
        // The decoder panics if the system refuses its window, which it may hold three times over.
        decoder.set_max_window_size(Budget::default().bytes() / 2);
        Self { input, decoder, length: None }
    }

    /// Reads the header of the next frame, or all of it if it holds only metadata.
    fn start_frame(&mut self) -> io::Result<()> {
        match self.decoder.init(&mut self.input) {
            Ok(()) => self.length = Some(0),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let metadata = &mut self.input.by_ref().take(length.into());
                if io::copy(metadata, &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            Err(cause) => return Err(io::Error::other(cause)),
        }
        Ok(())
    }
}

impl Read for Frames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.length {
                None if self.input.fill_buf()?.is_empty() => return Ok(0),
                None => self.start_frame()?,
                Some(length) if self.decoder.can_collect() > 0 => {
                    return self.decoder.read(buffer).inspect(|&count| *length += count as u64);
                }
                Some(_) if !self.decoder.is_finished() => {
                    let one = BlockDecodingStrategy::UptoBlocks(1);
                    self.decoder.decode_blocks(&mut self.input, one).map_err(io::Error::other)?;
                }
                Some(length) => {
                    let stored = self.decoder.get_checksum_from_data();
                    if stored.is_some() && stored != self.decoder.get_calculated_checksum()
                        || ![0, *length].contains(&self.decoder.content_size())
                    {
                        return Err(io::Error::other(
                            "a frame does not match its checksum or its length",
                        ));
                    }
                    self.length = None;
                }
            }
        }
    }
}
