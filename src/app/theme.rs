//! Fonts, spacing and colours of the window.

use super::paint::color;
use crate::scene::Palette;
use eframe::egui::{self, FontFamily, FontId, TextStyle, Theme, ThemePreference};
use eframe::epaint::text::{FontInsert, FontPriority, InsertFontFamily};

pub const BODY_SIZE: f32 = 13.0;

pub fn palette(ui: &egui::Ui) -> &'static Palette {
    palette_in(ui.ctx())
}

pub fn palette_in(context: &egui::Context) -> &'static Palette {
    if context.theme() == Theme::Dark { &Palette::DARK } else { &Palette::LIGHT }
}

pub fn icon() -> egui::IconData {
    let pixmap = crate::formats::figure::rasterise(include_str!("../../assets/gusset.svg"), 1.0);
    pixmap
        .map(|pixmap| egui::IconData { width: pixmap.width(), height: pixmap.height(), rgba: pixmap.take() })
        .unwrap_or_default()
}

pub fn install(context: &egui::Context, is_dark: Option<bool>) {
    let families = vec![InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Highest }];
    // The icon font has letters of its own, so the text font is put back in front of it.
    for (name, bytes) in [("icons", lucide_icons::LUCIDE_FONT_BYTES), ("text", ttf_noto_sans::REGULAR)] {
        context.add_font(FontInsert::new(name, egui::FontData::from_static(bytes), families.clone()));
    }
    context.options_mut(|options| options.fallback_theme = Theme::Light);
    context.set_theme(is_dark.map_or(ThemePreference::System, |is_dark| {
        if is_dark { ThemePreference::Dark } else { ThemePreference::Light }
    }));
    for (theme, palette) in [(Theme::Light, &Palette::LIGHT), (Theme::Dark, &Palette::DARK)] {
        context.style_mut_of(theme, |style| {
            for (text, size) in [
                (TextStyle::Small, 11.5),
                (TextStyle::Body, BODY_SIZE),
                (TextStyle::Button, BODY_SIZE),
                (TextStyle::Heading, 18.0),
            ] {
                style.text_styles.insert(text, FontId::proportional(size));
            }
            style.spacing.item_spacing = egui::vec2(7.0, 5.0);
            style.spacing.button_padding = egui::vec2(7.0, 3.0);
            style.spacing.scroll = egui::style::ScrollStyle::thin();
            style.interaction.selectable_labels = false;
            let panel = color(palette.panel);
            let visuals = &mut style.visuals;
            visuals.panel_fill = panel;
            visuals.window_fill = panel;
            visuals.extreme_bg_color = color(palette.paper);
            visuals.widgets.noninteractive.fg_stroke.color = color(palette.ink);
            visuals.widgets.inactive.fg_stroke.color = color(palette.ink);
            // Empty check boxes, slider rails and scroll bars must stand out from the panel.
            visuals.widgets.inactive.bg_fill = panel.lerp_to_gamma(color(palette.ink), 0.17);
            visuals.selection.bg_fill = color(palette.accent.faded(0.25));
            visuals.selection.stroke.color = color(palette.ink);
            visuals.weak_text_color = Some(color(palette.faint));
            visuals.error_fg_color = color(palette.over);
        });
    }
}
