//! Saves the document, and the chart as SVG or PNG.

use bridge::{files, save_file};
use formats::Target;
use js_sys::{Array, Promise, Uint8Array};
use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, CanvasRenderingContext2d, HtmlCanvasElement, HtmlImageElement, Url,
};

use crate::{
    ui::Icon,
    workspace::{Workspace, use_workspace},
};

const SVG: &str = "image/svg+xml";
/// The largest canvas that Safari on an iPad draws.
const MOST_PIXELS: f64 = 16_000_000.0;
const LONGEST_SIDE: f64 = 16_000.0;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Json,
    Svg,
    Png,
}

#[component]
pub(crate) fn Downloads() -> impl IntoView {
    let (workspace, options) = (use_workspace(), crate::gantt::use_options());
    let button = move |kind, label: &'static str, meaning: &str| {
        let save = move |_| {
            let look = options.export();
            spawn_local(async move {
                workspace.settled().await;
                if let Err(reason) = download(workspace, kind, &look).await {
                    workspace.warn(reason);
                }
            });
        };
        let name = format!("Download {meaning} as {label}");
        view! {
            <button
                type="button"
                class="button"
                data-testid=format!("download-{}", label.to_ascii_lowercase())
                title=name.clone()
                aria-label=name
                disabled=move || workspace.instance.with(Option::is_none) && !workspace.reading.get()
                on:click=save
            >
                {(kind == Kind::Json).then(|| view! { <Icon name="download" /> })}
                {label}
            </button>
        }
    };
    view! {
        <div class="button-group" role="group" aria-label="Downloads">
            {button(Kind::Json, "JSON", "the shop and its schedule")}
            {button(Kind::Svg, "SVG", "the chart")}
            {button(Kind::Png, "PNG", "the chart")}
        </div>
    }
}

async fn download(workspace: Workspace, kind: Kind, look: &chart::Export) -> Result<(), String> {
    let svg = || {
        let plan = workspace
            .plan
            .get_untracked()
            .ok_or("There is no schedule to draw yet.");
        plan.map(|plan| chart::gantt_svg(&plan, look))
    };
    let (extension, media_type, bytes) = match kind {
        Kind::Json => {
            let document = workspace.document().ok_or("No shop is open.")?;
            (
                "json",
                "application/json",
                files::write(document, Target::Json).await?.0,
            )
        }
        Kind::Svg => ("svg", SVG, svg()?.into_bytes()),
        Kind::Png => {
            let png = rasterise(&svg()?).await;
            (
                "png",
                "image/png",
                png.map_err(
                    |_| "This browser could not draw the chart as a PNG. Download the SVG instead.",
                )?,
            )
        }
    };
    save_file(&workspace.file_name(extension), media_type, &bytes);
    Ok(())
}

/// At twice the size, or as near to it as a canvas allows.
async fn rasterise(svg: &str) -> Result<Vec<u8>, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(SVG);
    let source = Blob::new_with_str_sequence_and_options(&Array::of1(&svg.into()), &options)?;
    let address = Url::create_object_url_with_blob(&source)?;
    let image = HtmlImageElement::new()?;
    image.set_src(&address);
    let decoded = JsFuture::from(image.decode()).await;
    Url::revoke_object_url(&address)?;
    decoded?;

    let (width, height) = (
        f64::from(image.natural_width()),
        f64::from(image.natural_height()),
    );
    let scale = (MOST_PIXELS / (width * height))
        .sqrt()
        .min(LONGEST_SIDE / width.max(height))
        .min(2.0);
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width((width * scale) as u32);
    canvas.set_height((height * scale) as u32);
    let context: CanvasRenderingContext2d = canvas
        .get_context("2d")?
        .ok_or(JsValue::NULL)?
        .unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(
        &image,
        0.0,
        0.0,
        width * scale,
        height * scale,
    )?;
    let encoding = Promise::new(&mut |resolve, reject| {
        if let Err(error) = canvas.to_blob(&resolve) {
            let _ = reject.call1(&JsValue::NULL, &error);
        }
    });
    let png: Blob = JsFuture::from(encoding).await?.dyn_into()?;
    Ok(Uint8Array::new(&JsFuture::from(png.array_buffer()).await?).to_vec())
}
