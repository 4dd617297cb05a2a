//! A picture of the network for a notebook: links, nodes as pies, and each community's number.

use std::f32::consts::TAU;
use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

use super::palette::{Colour, GREY, PALE_GREY, palette};
use super::xml::Escaped;
use crate::analysis::Report;
use crate::layout::{Memberships, Point, drawn_radius};
use crate::network::Network;

/// The picture is a square with this side, which includes a margin for the outermost discs.
const SIDE: f32 = 600.0;
const MARGIN: f32 = 24.0;
/// The radius of a node of mean degree is this share of the spacing between nodes, up to a limit.
const RADIUS_PER_SPACING: f32 = 0.2;
const MAX_RADIUS: f32 = 8.0;
/// A notebook stores the picture as text, so of more links than this an even sample is drawn.
const MAX_LINKS: usize = 10_000;
/// The numbers of further communities would cover the picture.
const MAX_NUMBERS: usize = 30;

pub(crate) fn text(
    network: &Network,
    report: &Report,
    memberships: &Memberships,
    positions: &[Point],
) -> String {
    let picture = Picture { network, report, memberships, points: fitted(positions) };
    let mut text = String::new();
    picture.write(&mut text).expect("writing to memory cannot fail");
    text
}

/// Centres the positions in the square, and scales them to fill it.
fn fitted(positions: &[Point]) -> Vec<Point> {
    let extreme = |axis: usize, pick: fn(f32, f32) -> f32| {
        positions.iter().map(|position| position[axis]).reduce(pick).unwrap_or_default()
    };
    let [low, high] = [f32::min, f32::max].map(|pick| [0, 1].map(|axis| extreme(axis, pick)));
    let scale = (SIDE - 2.0 * MARGIN) / (high[0] - low[0]).max(high[1] - low[1]).max(1e-6);
    let fit = |position: &Point| {
        [0, 1].map(|axis| SIDE / 2.0 + scale * (position[axis] - (low[axis] + high[axis]) / 2.0))
    };
    positions.iter().map(fit).collect()
}

struct Picture<'a> {
    network: &'a Network,
    report: &'a Report,
    memberships: &'a Memberships,
    points: Vec<Point>,
}

impl Picture<'_> {
    fn write(&self, out: &mut String) -> fmt::Result {
        write!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {SIDE} {SIDE}" role="img" aria-label="The network, coloured by community">"#
        )?;
        self.write_links(out)?;
        self.write_nodes(out)?;
        self.write_numbers(out)?;
        out.write_str("</svg>")
    }

    fn write_links(&self, out: &mut String) -> fmt::Result {
        let graph = &self.network.graph;
        let opacity = (12.0 / (graph.edge_count().min(MAX_LINKS) as f32).sqrt()).min(0.5);
        write!(out, r##"<path fill="none" stroke="#888" stroke-opacity="{opacity:.2}" d=""##)?;
        for (a, b) in graph.edges().step_by(graph.edge_count().div_ceil(MAX_LINKS).max(1)) {
            let [[x1, y1], [x2, y2]] = [a, b].map(|node| self.points[node as usize]);
            write!(out, "M{x1:.0} {y1:.0}L{x2:.0} {y2:.0}")?;
        }
        out.write_str(r#""/>"#)
    }

    fn write_nodes(&self, out: &mut String) -> fmt::Result {
        let colour = palette();
        let outside: FxHashSet<&String> = self.report.out_of_scope().iter().collect();
        let unit = (RADIUS_PER_SPACING * SIDE / (self.points.len() as f32).sqrt()).min(MAX_RADIUS);
        for (node, &[x, y]) in self.points.iter().enumerate() {
            let radius = (unit * drawn_radius(&self.network.graph, node as u32)).min(MARGIN);
            let mut shares = self.memberships.of_node(node);
            let grey = if outside.contains(&self.network.ids[node]) { PALE_GREY } else { GREY };
            let fill = code(shares.next().map_or(grey, |(community, _)| colour(community)));
            let name = Escaped(self.network.name_of(node));
            write!(out, r#"<g><title>{name}</title>"#)?;
            write!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}"/>"#)?;
            // No later share is over a half, so each wedge takes the shorter arc.
            let on_rim = |turn: f32| {
                [x + radius * libm::sinf(TAU * turn), y - radius * libm::cosf(TAU * turn)]
            };
            let mut turn = 0.0;
            for (community, share) in shares {
                let ([x1, y1], [x2, y2]) = (on_rim(turn), on_rim(turn + share));
                let fill = code(colour(community));
                write!(
                    out,
                    r#"<path d="M{x:.1} {y:.1}L{x1:.1} {y1:.1}A{radius:.1} {radius:.1} 0 0 1 {x2:.1} {y2:.1}Z" fill="{fill}"/>"#
                )?;
                turn += share;
            }
            out.write_str("</g>")?;
        }
        Ok(())
    }

    /// The numbers tie the communities to their cards, so that colour is not the only cue.
    fn write_numbers(&self, out: &mut String) -> fmt::Result {
        out.write_str(
            r##"<g font-family="sans-serif" font-size="18" font-weight="bold" text-anchor="middle" dominant-baseline="central" fill="#111" stroke="#fff" stroke-width="4" paint-order="stroke" pointer-events="none">"##,
        )?;
        for (members, number) in self.memberships.members().iter().zip(1..=MAX_NUMBERS) {
            let total: f32 = members.iter().map(|&(_, share)| share).sum();
            let [x, y] = [0, 1].map(|axis| {
                let moment = |&(node, share): &(u32, f32)| share * self.points[node as usize][axis];
                members.iter().map(moment).sum::<f32>() / total.max(f32::MIN_POSITIVE)
            });
            write!(out, r#"<text x="{x:.0}" y="{y:.0}">{number}</text>"#)?;
        }
        out.write_str("</g>")
    }
}

fn code([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
