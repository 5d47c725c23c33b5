//! Pictures that can lie under a sketch.

/// How a JPEG and a PNG start.
const SIGNATURES: [&[u8]; 2] = [b"\xff\xd8\xff", b"\x89PNG\r\n"];

pub fn is_a_picture(bytes: &[u8]) -> bool {
    SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}
