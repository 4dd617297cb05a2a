//! Points in space, for the methods that cluster by distance.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::error::Result;
use crate::network::Graph;
use crate::numeric::simd::{LANES, f32x4, splat, sum_lanes};
use crate::numeric::{Lists, seeded, shuffled};
use crate::parallel::{for_each_unless_cancelled, map_in_chunks, par_lists};
use crate::partition::Partition;
use crate::progress::Stage;

/// A sample is small enough that all pairs of its points can be compared quickly.
const SAMPLE_SIZE: usize = 4000;
/// A job takes a block of this many points, which stay in the cache.
const POINTS_PER_BLOCK: usize = 1024;
/// [`Points::gram`] accumulates this many SIMD vectors at once, which stay in registers.
const STRIP_WIDTH: usize = 8;
/// The rows are cut into at most this many jobs.
const JOBS: usize = 128;
const MIN_ROWS_PER_JOB: usize = 8;

/// Rows of coordinates, padded to whole SIMD vectors.
#[derive(Clone)]
pub(crate) struct Points {
    width: usize,
    vectors: Vec<f32x4>,
}

pub(crate) fn square_distance(a: &[f32x4], b: &[f32x4]) -> f32 {
    sum_lanes(a.iter().zip(b).fold(f32x4::ZERO, |sum, (&x, &y)| sum + (x - y) * (x - y)))
}

impl Points {
    pub fn zeros(count: usize, axes: usize) -> Self {
        let width = axes.div_ceil(LANES).max(1);
        Self { width, vectors: bytemuck::zeroed_vec(count * width) }
    }

    pub fn from_axes(axes: &[Vec<f32>], count: usize) -> Self {
        let mut points = Self::zeros(count, axes.len());
        for (point, row) in points.rows_mut().enumerate() {
            let row = cast_slice_mut::<_, f32>(row);
            row.iter_mut().zip(axes).for_each(|(value, axis)| *value = axis[point]);
        }
        points
    }

    /// Makes `count` new points, each a sum over the `(point, weight)` pairs from `weights_of`.
    pub fn linear_combinations<Weights: Iterator<Item = (u32, f32)>>(
        &self,
        count: usize,
        stage: Stage,
        weights_of: impl Fn(usize) -> Weights + Sync,
    ) -> Result<Self> {
        let mut sums = Self::zeros(count, self.axis_count());
        sums.for_each_row(stage, &|index, row| {
            weights_of(index).for_each(|(point, weight)| {
                let values = self.row(point as usize);
                row.iter_mut().zip(values).for_each(|(sum, &value)| *sum += splat(weight) * value);
            });
        })?;
        Ok(sums)
    }

    /// Computes the Gram matrix XᵀX in blocks, so that each point is fetched from memory once.
    pub fn gram(&self, stage: Stage) -> Result<Self> {
        let mut sums = Self::zeros(self.axis_count(), self.axis_count());
        for block in self.vectors.chunks(POINTS_PER_BLOCK * self.width) {
            sums.for_each_row(stage, &|axis, sums| {
                for (sums, first) in sums.chunks_mut(STRIP_WIDTH).zip((0..).step_by(STRIP_WIDTH)) {
                    let mut strip = [f32x4::ZERO; STRIP_WIDTH];
                    strip[..sums.len()].copy_from_slice(sums);
                    for row in block.chunks_exact(self.width) {
                        let weight = splat(cast_slice(row)[axis]);
                        let value =
                            |index: usize| row.get(first + index).copied().unwrap_or_default();
                        strip = std::array::from_fn(|index| strip[index] + weight * value(index));
                    }
                    sums.copy_from_slice(&strip[..sums.len()]);
                }
            })?;
        }
        Ok(sums)
    }

    /// Returns the number of axes, padding included.
    pub fn axis_count(&self) -> usize {
        self.width * LANES
    }

    pub fn len(&self) -> usize {
        self.vectors.len() / self.width
    }

    pub fn row(&self, point: usize) -> &[f32x4] {
        &self.vectors[point * self.width..][..self.width]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f32x4]> {
        self.vectors.chunks_exact(self.width)
    }

    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f32x4]> {
        self.vectors.chunks_exact_mut(self.width)
    }

    /// Calls `work` with each row and its index, on all threads.
    pub fn for_each_row(
        &mut self,
        stage: Stage,
        work: &(dyn Fn(usize, &mut [f32x4]) + Sync),
    ) -> Result<()> {
        let (width, rows_per_job) = (self.width, self.len().div_ceil(JOBS).max(MIN_ROWS_PER_JOB));
        let jobs = self.vectors.chunks_mut(rows_per_job * width).enumerate();
        for_each_unless_cancelled(jobs, stage, |(job, rows)| {
            let rows = rows.chunks_exact_mut(width).zip(job * rows_per_job..);
            rows.for_each(|(row, index)| work(index, row));
        })
    }

    pub fn select(&self, points: &[u32]) -> Self {
        Self {
            vectors: points.iter().flat_map(|&point| self.row(point as usize)).copied().collect(),
            ..*self
        }
    }

    /// Draws at most `SAMPLE_SIZE` points. Returns them and their indices, in ascending order.
    pub fn sample(&self, seed: u64) -> (Self, Vec<u32>) {
        let mut sampled = shuffled(self.len(), &mut seeded(seed));
        sampled.truncate(SAMPLE_SIZE);
        sampled.sort_unstable();
        (self.select(&sampled), sampled)
    }

    /// Returns the nearest point to `row` and its squared distance. A tie goes to the first.
    pub fn nearest(&self, row: &[f32x4]) -> (u32, f32) {
        let closer = |best: (u32, f32), next: (u32, f32)| if next.1 < best.1 { next } else { best };
        (0..).zip(self.rows().map(|other| square_distance(other, row))).fold((0, f32::MAX), closer)
    }

    /// For each point, the nearest of `others`.
    pub fn nearest_of(&self, others: &Self, stage: Stage) -> Result<Vec<u32>> {
        map_in_chunks(self.len(), POINTS_PER_BLOCK, stage, |point| {
            others.nearest(self.row(point)).0
        })
    }

    /// For each point, its `count` nearest (itself among them) with their squared distances,
    /// nearest first.
    pub fn neighbours(&self, count: usize, stage: Stage) -> Result<Lists<(f32, u32)>> {
        par_lists(
            self.len(),
            stage,
            || (),
            |point, (), found| {
                found.extend(
                    self.rows().map(|other| square_distance(other, self.row(point))).zip(0..),
                );
                // Among coincident points, each prefers those that follow it in index order, so
                // that they form a chain.
                let key = |&(distance, other): &(f32, u32)| {
                    (distance.to_bits(), other.wrapping_sub(point as u32))
                };
                if found.len() > count {
                    found.select_nth_unstable_by_key(count, key);
                    found.truncate(count);
                }
                found.sort_unstable_by_key(key);
            },
        )
    }

    /// Links each point to its `count` nearest.
    pub fn neighbour_graph(&self, count: usize, stage: Stage) -> Result<Graph> {
        let nearest = self.neighbours(count + 1, stage)?;
        let pairs = nearest
            .iter()
            .zip(0..)
            .flat_map(|(others, point)| others.iter().map(move |other| (point, other.1)));
        Ok(Graph::unweighted(self.len(), pairs.collect()))
    }

    /// Clusters a sample, and gives every other point the group of the nearest sampled point.
    /// Returns the partition and the size of the sample.
    pub fn cluster_by_sample(
        &self,
        seed: u64,
        stage: Stage,
        cluster: impl FnOnce(&Self) -> Result<Partition>,
    ) -> Result<(Partition, usize)> {
        let (sample, sampled) = self.sample(seed);
        let groups = cluster(&sample)?;
        let mut labels = self.nearest_of(&sample, stage)?;
        // Of several sampled points on one spot, each keeps its own group.
        sampled.iter().zip(0..).for_each(|(&point, index)| labels[point as usize] = index);
        labels.iter_mut().for_each(|label| *label = groups.labels[*label as usize]);
        Ok((Partition::renumbered(labels), sampled.len()))
    }
}
