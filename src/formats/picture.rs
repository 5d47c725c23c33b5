//! Pictures that can lie under a sketch.

/// How a JPEG and a PNG start.
const SIGNATURES: [&[u8]; 2] = [b"\xff\xd8\xff", b"\x89PNG\r\n"];
#[cfg(feature = "gui")]
pub const EXTENSIONS: [&str; 3] = ["jpg", "jpeg", "png"];

pub fn is_a_picture(bytes: &[u8]) -> bool {
    SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}

#[cfg(feature = "gui")]
pub fn is_named_as_one(path: &std::path::Path) -> bool {
    path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// Upright, as a camera has marked it, and shrunk until no side is longer than `most`.
#[cfg(feature = "gui")]
pub fn read(path: &std::path::Path, most: u32) -> Result<image::RgbaImage, super::Error> {
    use image::{DynamicImage, ImageDecoder, ImageReader, ImageResult, Limits};
    let bytes = super::read_bytes(path)?;
    let decode = || -> ImageResult<DynamicImage> {
        let mut decoder = ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format()?.into_decoder()?;
        Limits::default().reserve(decoder.total_bytes())?;
        let orientation = decoder.orientation()?;
        let mut image = DynamicImage::from_decoder(decoder)?;
        image.apply_orientation(orientation);
        Ok(image)
    };
    let image = decode().map_err(|cause| {
        super::Error::new(format!("this is no JPEG or PNG that can be shown: {cause}")).in_file(path)
    })?;
    Ok(if image.width().max(image.height()) > most { image.thumbnail(most, most) } else { image }.into_rgba8())
}
