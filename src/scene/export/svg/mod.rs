//! Scenes as vector figures. An [`Explorer`] says what the screen would show, and its projection says where.

mod base;
mod contour_map;
mod curves;
mod diagram;
mod document;
mod legend;
mod marks;
mod path;
mod text;
mod thumbnail;
mod union;

use glam::DVec2;

pub use diagram::diagram_svg;
pub use legend::{legend_row_svg, legend_svg};
pub use text::width as text_width;
pub use thumbnail::thumbnail_svg;

use self::document::{fill, stroke};
use self::marks::MarkWriter;
use self::path::PathData;
use crate::scene::basemap::Basemap;
use crate::scene::color::{Color, Theme};
use crate::scene::detail::Detail;
use crate::scene::explorer::{Explorer, Layer};
use crate::scene::legend::Legend;
use crate::scene::navigator::Navigator;
use crate::scene::projection::Camera;
use crate::scene::{Scene, SceneSpace, Selection, Update, guides};

/// What a figure shows.
#[derive(Clone, Copy)]
pub struct SceneFigure<'a> {
    /// The graph on its space.
    pub scene: &'a Scene,
    /// The map under a terrain.
    pub basemap: Option<&'a Basemap>,
    /// What the user has picked.
    pub selection: Option<&'a Selection>,
    /// `None` for the camera that fits the scene.
    pub camera: Option<Camera>,
    /// The size of the picture, in CSS pixels.
    pub viewport: DVec2,
    /// Whether to add the legend, in a strip below the picture, where it covers nothing.
    pub legend: bool,
}

/// The picture as an SVG file. The manifold becomes a contour map with north at the top, or a globe or a world
/// map with contours.
pub fn svg(picture: &SceneFigure) -> String {
    let SceneFigure { scene, selection, .. } = *picture;
    let viewport = picture.viewport.max(DVec2::splat(16.0)).min(DVec2::splat(1e5));
    let mut legends = scene.legends.clone();
    if let Some(terrain) = scene.space.terrain() {
        legends.extend(contour_map::legend(terrain, scene.theme));
    }
    legends.extend(selection.and_then(|selection| selection.legend.clone()));
    let content = document::moved(viewport / 2.0, &drawing(&SceneFigure { viewport, ..*picture }));
    page(viewport, &content, if picture.legend { &legends } else { &[] }, scene.theme)
}

/// A file with some content on paper, and the legends below it.
fn page(viewport: DVec2, content: &str, legends: &[Legend], theme: Theme) -> String {
    let strip = legend::strip(legends, theme, viewport.x);
    let size = DVec2::new(viewport.x.max(strip.size.x), viewport.y + strip.size.y);
    // A grey box would stand out on a page.
    let paper = if theme == Theme::Light { Color([255; 4]) } else { theme.palette().background };
    let parts = [
        document::layer("background", &document::rectangle(DVec2::ZERO, size, &fill(paper))),
        content.to_owned(),
        document::moved(DVec2::Y * viewport.y, &strip.content),
    ];
    document::file(size, &parts.concat())
}

/// All but the legend, round the origin.
fn drawing(picture: &SceneFigure) -> String {
    let SceneFigure { scene, viewport, .. } = *picture;
    let Some(mut explorer) = explorer(picture) else { return String::new() };
    let labels = labels(&mut explorer);
    let (projection, palette) = (explorer.navigator.projection(&explorer.scene), scene.theme.palette());
    let mut writer = MarkWriter {
        projection: &*projection,
        window: [-viewport / 2.0, viewport / 2.0],
        mark_scale: explorer.navigator.mark_scale(&explorer.scene),
        opacity: 1.0,
    };
    let mut content = if let SceneSpace::Terrain(terrain) = &scene.space {
        writer.window = contour_map::window(&*projection, writer.window);
        contour_map::draw(terrain, picture.basemap, scene.theme, writer)
    } else if let Some(terrain) = scene.space.terrain() {
        contour_map::within_outline(scene.theme, writer, |writer| {
            let writer = MarkWriter { opacity: guides::map_opacity(&scene.space), ..writer };
            contour_map::draw(terrain, picture.basemap, scene.theme, writer)
        })
    } else {
        document::layer("surface", &base::shaded(&scene.space, &*projection, &palette))
    };
    for layer in Layer::ALL {
        let (marks, opacity) = explorer.layer(layer);
        content += &document::layer(
            &format!("{layer:?}").to_lowercase(),
            &MarkWriter { opacity, ..writer }.draw(marks),
        );
    }
    content += &base::veil(&scene.space, &*projection, &palette);

    let [low, high] = writer.window;
    let frame = |attributes: &str| document::rectangle(DVec2::new(low.x, -high.y), high - low, attributes);
    if matches!(scene.space, SceneSpace::Terrain(_)) {
        content += &frame(&(stroke(palette.line.with_opacity(0.5), 1.5) + " fill=\"none\""));
    }
    format!("<defs><clipPath id=\"window\">{}</clipPath></defs>\n", frame(""))
        + &document::group(" clip-path=\"url(#window)\"", &content)
        + &document::moved(-viewport / 2.0, &labels)
}

/// The screen's state for a picture. Seen from straight above and from afar, a terrain is a plane, and
/// a globe a sphere.
fn explorer(&SceneFigure { scene, selection, mut camera, viewport, .. }: &SceneFigure) -> Option<Explorer> {
    let mut shown = in_detail(scene, selection, camera, viewport);
    if let SceneSpace::Terrain(terrain) = &scene.space {
        camera = Some(contour_map::camera(scene, terrain, camera, viewport));
        (shown.space, shown.graticule) = (SceneSpace::Plane, false);
    }
    if let SceneSpace::Globe(terrain) = &mut shown.space {
        terrain.relief = terrain.relief.flattened();
    }
    let mut navigator = Navigator::default();
    navigator.viewport = viewport;
    let update = Update { scene: Some(shown), selection: selection.cloned(), ..Update::default() };
    let mut explorer = Explorer::new(update, navigator)?;
    explorer.navigator.jump(&explorer.scene, camera);
    explorer.rest();
    Some(explorer)
}

/// A scene with the marks and labels that a camera shows on screen, and no level of detail left.
fn in_detail(scene: &Scene, selection: Option<&Selection>, camera: Option<Camera>, viewport: DVec2) -> Scene {
    let mut navigator = Navigator::default();
    navigator.viewport = viewport;
    navigator.fit(scene);
    navigator.jump(scene, camera);
    let magnification = navigator.magnification(scene);
    let detail = scene.detail.showing(&scene.graph, selection.map_or(&[], |selection| &selection.nodes));
    let shown = scene.label_order.iter().copied().filter(|&node| detail.shows_dot(node, magnification));
    let hubs = scene.label_order.iter().take(scene.hubs).filter(|&&hub| detail.shows_dot(hub, magnification));
    Scene {
        graph: detail.applied(&scene.graph, magnification),
        detail: Detail::default(),
        label_order: shown.collect(),
        hubs: hubs.count(),
        ..scene.clone()
    }
}

/// Names over halos. The halos are text of their own, since not every editor knows `paint-order`.
fn labels(explorer: &mut Explorer) -> String {
    const TYPE_SIZE: f64 = 12.0;
    let placed = explorer.labels(&[], &mut |label| text::width(label, TYPE_SIZE));
    let texts = placed.iter().map(|label| {
        let baseline = label.area.low.midpoint(label.area.high) + DVec2::Y * 0.35 * TYPE_SIZE;
        let bold = " font-size=\"13.5\" font-weight=\"bold\"";
        text::element(baseline, &label.text, if label.is_hub { bold } else { "" })
    });
    let (texts, palette) = (texts.collect::<String>(), explorer.scene.theme.palette());
    let halo = stroke(palette.land.with_opacity(0.85), 3.0) + " fill=\"none\" aria-hidden=\"true\"";
    let leaders =
        placed.iter().filter_map(|label| Some(label.leader?.map(|end| end * DVec2::new(1.0, -1.0))));
    let leaders = PathData::of_lines(leaders);
    let both = document::group(&halo, &(document::path(&leaders, "") + &texts))
        + &document::path(&leaders, &stroke(palette.ink, 1.2))
        + &document::group(&fill(palette.ink), &texts);
    document::group(&format!(" id=\"labels\" font-size=\"{TYPE_SIZE}\" text-anchor=\"middle\""), &both)
}
