//! An encoder for each compression that is read.

use std::io::Write;

pub type Compress = fn(&[u8]) -> Vec<u8>;

/// The name of each, the ending of its files, and its encoder.
pub const COMPRESSIONS: [(&str, &str, Compress); 4] =
    [("gzip", "gz", gzip), ("xz", "xz", xz), ("zstd", "zst", zstd), ("bzip2", "bz2", bzip2)];

pub fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).and_then(|()| encoder.finish()).unwrap()
}

fn xz(content: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    encoder.write_all(content).and_then(|()| encoder.finish()).unwrap()
}

fn zstd(content: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(content, ruzstd::encoding::CompressionLevel::Fastest)
}

fn bzip2(content: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(content).and_then(|()| encoder.finish()).unwrap()
}
