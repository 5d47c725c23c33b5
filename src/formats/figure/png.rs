//! PNG: the SVG, rasterised with a built-in font so that it is the same on every machine.

use crate::formats::Error;
use crate::scene::{Mark, Scene};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg;

/// The font covers Latin, Greek and Cyrillic, and general punctuation.
fn is_covered(c: char) -> bool {
    c < '\u{530}' || ('\u{2010}'..='\u{2265}').contains(&c)
}

pub fn rasterise(svg: &str, scale: f32) -> Option<Pixmap> {
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_font_data(ttf_noto_sans::REGULAR.to_vec());
    let font = &usvg::FontdbResolver::new(|| fonts);
    let tree =
        usvg::Tree::from_str(svg, &usvg::Options::default(), &usvg::Resolvers { font, ..Default::default() }).ok()?;
    let mut pixmap = Pixmap::new((tree.size().width() * scale) as u32, (tree.size().height() * scale) as u32)?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Some(pixmap)
}

pub fn png(scene: &Scene) -> Result<(Vec<u8>, Vec<String>), Error> {
    let bytes = rasterise(&super::svg(scene), 2.0).and_then(|pixmap| pixmap.encode_png().ok());
    let lacks_letters =
        scene.marks().any(|mark| matches!(mark, Mark::Text { text, .. } if !text.chars().all(is_covered)));
    let notice = lacks_letters
        .then(|| "Some letters are not in the built-in font and are drawn as boxes; SVG keeps them.".to_owned());
    Ok((bytes.ok_or_else(|| Error::new("the figure could not be drawn"))?, notice.into_iter().collect()))
}
