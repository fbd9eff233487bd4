//! Makes a study, a slice at a time.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rand::RngExt;

use super::design::has_repeats;
use super::questions::{PosedQuery, QuestionGenerator};
use super::spacing::Spacing;
use super::{
    Design, Family, NamedGraph, Question, Random, Setup, Study, StudyGraph, StudyLayout, StudyLook, hash,
    random, sequences,
};
use crate::data::{Dataset, Edge, Network, Sorting};
use crate::embedding::{Embedding, Pipeline, Settings, Space};
use crate::error::{Error, Result};
use crate::geometry::CurvatureSign;
use crate::task::{Progress, Stepper};

/// A generated graph that fits another condition better than its own is drawn again, at most this often.
const MAX_REDRAWS: u32 = 8;
const MAX_GRAPHS: usize = 40;

/// The extents that a condition is held to. Left alone, a flat graph would shrink to a speck of a curved space,
/// and the conditions would look alike; a tree would vanish into the rim of the disk.
fn extents(condition: Space) -> Option<RangeInclusive<f64>> {
    match condition.curvature() {
        CurvatureSign::Negative => Some(4.5..=9.0),
        CurvatureSign::Positive => Some(2.4..=6.0),
        CurvatureSign::Zero => None,
    }
}

/// Cuts the empty bands out of a torus. A flat graph would otherwise lie in the middle of a vast tile, and never
/// be seen to wrap.
fn trim_torus(embedding: &mut Embedding) {
    /// In edges: the band that is left, and the least period, round which no edge may be shorter the other way.
    const BAND: f64 = 1.5;
    const MIN_PERIOD: f64 = 5.0;
    let Embedding { periods: Some(periods), coordinates, scale, .. } = embedding else { return };
    for (axis, period) in periods.iter_mut().enumerate() {
        let mut fractions: Vec<f64> = coordinates.iter().map(|point| point[axis]).collect();
        fractions.order_by(f64::total_cmp);
        fractions.push(fractions[0] + 1.0);
        let gaps = fractions.windows(2).map(|pair| (pair[1] - pair[0], pair[1]));
        let (gap, start) = gaps.fold((0.0, 0.0), |widest, gap| if gap.0 > widest.0 { gap } else { widest });
        let kept = (1.0 - gap + BAND / (*scale * period[axis])).max(MIN_PERIOD / (*scale * period[axis]));
        if kept < 1.0 {
            let margin = (kept - (1.0 - gap)) / 2.0;
            coordinates
                .iter_mut()
                .for_each(|point| point[axis] = (point[axis] - start + margin).rem_euclid(1.0) / kept);
            period[axis] *= kept;
        }
    }
}

/// One graph that is being laid out for the study.
struct Job {
    source: NamedGraph,
    family: Option<Family>,
    random: Random,
    redraws: u32,
    layouts: Vec<StudyLayout>,
}

/// The progress of the present layout.
enum Stage {
    Starting,
    Embedding(Box<Pipeline>, Settings),
    Spacing(Box<Embedding>, Spacing),
}

/// Lays out every graph in every condition, then poses the questions.
pub struct StudyBuilder {
    design: Design,
    /// The last is the graph for practice.
    jobs: Vec<Job>,
    done: usize,
    stage: Stage,
    failure: Option<Error>,
}

impl StudyBuilder {
    /// A study of the user's graphs and of those that the design generates.
    pub fn new(design: Design, own: Vec<NamedGraph>) -> Result<Self> {
        design.validate()?;
        let job = |source, family, random| Job { source, family, random, redraws: 0, layouts: Vec::new() };
        let mut jobs = Vec::new();
        for source in own {
            let random = random(design.seed, &source.name);
            jobs.push(job(source, None, random));
        }
        for &family in &design.generated {
            let mut random = random(design.seed, family.name());
            jobs.push(job(
                NamedGraph::numbered(family.name(), family.draw(&mut random)),
                Some(family),
                random,
            ));
        }
        if !(1..=MAX_GRAPHS).contains(&jobs.len()) {
            return Err(Error::new(format!(
                "a study needs from 1 to {MAX_GRAPHS} graphs, but has {}",
                jobs.len()
            )));
        }
        let mut random = random(design.seed, "practice");
        jobs.push(job(NamedGraph::for_practice(&mut random), None, random));
        if has_repeats(&jobs.iter().map(|job| &job.source.name).collect::<Vec<_>>()) {
            return Err(Error::new(
                "two graphs have the same name, or one is named \"practice\": rename a file",
            ));
        }
        Ok(Self { design, jobs, done: 0, stage: Stage::Starting, failure: None })
    }

    fn advance(&mut self) -> Result<()> {
        let (job, conditions) = (&mut self.jobs[self.done], &self.design.conditions);
        let condition = conditions[job.layouts.len()];
        let graph = &job.source.graph;
        match &mut self.stage {
            Stage::Starting => {
                let edges =
                    graph.edges().iter().map(|&[source, target]| Edge { source, target, directed: false });
                let network =
                    Network { ids: job.source.ids.clone(), edges: edges.collect(), ..Network::default() };
                let settings =
                    Settings { geometry: Some(condition), seed: job.random.random(), ..Settings::default() };
                let mut pipeline = Pipeline::new(&Dataset::Network(network))?;
                pipeline.configure(&settings)?;
                self.stage = Stage::Embedding(Box::new(pipeline), settings);
            }
            Stage::Embedding(pipeline, settings) => {
                let is_done = pipeline.step() == Progress::Done;
                let Some(mut embedding) = is_done.then(|| pipeline.current()).flatten() else {
                    return Ok(());
                };
                match embedding.extent.zip(extents(condition)) {
                    Some((extent, allowed)) if settings.extent.is_none() && !allowed.contains(&extent) => {
                        settings.extent = Some(extent.clamp(*allowed.start(), *allowed.end()));
                        pipeline.configure(settings)?;
                    }
                    _ => {
                        trim_torus(&mut embedding);
                        let spacing = Spacing::new(&embedding);
                        self.stage = Stage::Spacing(Box::new(embedding), spacing);
                    }
                }
            }
            Stage::Spacing(embedding, spacing) => {
                if self.design.look == StudyLook::Clear && spacing.advance(graph, &mut job.random) {
                    return Ok(());
                }
                let (coordinates, distortion) =
                    (spacing.coordinates(), spacing.distortion(graph, embedding.scale));
                job.layouts.push(StudyLayout {
                    geometry: condition,
                    coordinates,
                    periods: embedding.periods,
                    distortion,
                });
                self.stage = Stage::Starting;
                if job.layouts.len() == conditions.len() && !job.redraw(conditions) {
                    self.done += 1;
                }
            }
        }
        Ok(())
    }

    /// The study, after doing whatever work remains.
    pub fn study(mut self, setup: Setup) -> Result<Study> {
        self.finish();
        let Self { design, mut jobs, failure, .. } = self;
        failure.map_or(Ok(()), Err)?;
        let practice = jobs.split_off(jobs.len() - 1);
        let drawn = |jobs: &[Job]| {
            let mut graphs = BTreeMap::new();
            graphs.extend(jobs.iter().map(|job| (job.source.name.clone(), job.drawn())));
            graphs
        };
        let mut study = Study {
            format: "geodesica/study".to_owned(),
            version: 1,
            id: String::new(),
            setup,
            questions: questions(&design, &jobs, design.instances as usize)?,
            training: questions(&design, &practice, design.conditions.len())?,
            sequences: sequences::rotation(&design, jobs.len()),
            graphs: drawn(&jobs),
            training_graphs: drawn(&practice),
            design,
        };
        study.id = id_of(&study);
        Ok(study)
    }
}

impl Stepper for StudyBuilder {
    fn step(&mut self) -> Progress {
        if self.done < self.jobs.len() && self.failure.is_none() {
            self.failure = self.advance().err();
        }
        let conditions = self.design.conditions.len() as f64;
        match self.jobs.get(self.done).filter(|_| self.failure.is_none()) {
            Some(job) => Progress::Working(
                (self.done as f64 + job.layouts.len() as f64 / conditions) / self.jobs.len() as f64,
            ),
            None => Progress::Done,
        }
    }
}

impl Job {
    fn drawn(&self) -> StudyGraph {
        let NamedGraph { ids, graph, .. } = &self.source;
        let edges = graph.edges().iter().map(|ends| ends.map(|end| ids[end as usize].clone())).collect();
        StudyGraph { nodes: ids.clone(), edges, layouts: self.layouts.clone() }
    }

    /// Starts again if a generated graph does not fit its own space best. Returns whether it did.
    fn redraw(&mut self, conditions: &[Space]) -> bool {
        let fits_another_space = |family: &Family| {
            conditions.contains(&family.native_space())
                && self.drawn().best_fit() != Some(family.native_space())
        };
        let Some(family) = self.family.filter(fits_another_space).filter(|_| self.redraws < MAX_REDRAWS)
        else {
            return false;
        };
        (self.source.graph, self.layouts) = (family.draw(&mut self.random), Vec::new());
        self.redraws += 1;
        true
    }
}

fn questions(design: &Design, jobs: &[Job], instances: usize) -> Result<Vec<Question>> {
    let mut generators: Vec<QuestionGenerator> =
        design.tasks.iter().map(|&task| QuestionGenerator::new(task)).collect();
    let mut questions = Vec::new();
    for Job { source: NamedGraph { name, ids, graph }, .. } in jobs {
        for (generator, &task) in generators.iter_mut().zip(&design.tasks) {
            let stem = format!("{name}.{}", task.name());
            let posed = generator.pose(graph, instances, &mut random(design.seed, &stem)).ok_or_else(|| {
                Error::new(format!(
                    "the graph {name:?} is too small for {instances} different questions of the task {}: leave out \
                     the graph or the task",
                    task.name()
                ))
            })?;
            questions.extend(posed.into_iter().zip(1..).map(
                |(PosedQuery { query, options, right }, number)| Question {
                    id: format!("{stem}.{number}"),
                    graph: name.clone(),
                    task,
                    highlighted: query.nodes.iter().map(|&node| ids[node as usize].clone()).collect(),
                    parameter: query.parameter,
                    counted: query.counted,
                    answer: Some(options[right].clone()),
                    options,
                },
            ));
        }
    }
    Ok(questions)
}

/// A hash of all that a participant's answers depend on, and not of the answers.
fn id_of(study: &Study) -> String {
    let layouts = study.graphs.values().flat_map(|drawn| &drawn.layouts);
    let places = layouts
        .flat_map(|layout| layout.coordinates.iter().flatten())
        .flat_map(|&x| (x as f32).to_le_bytes());
    let order = study
        .sequences
        .iter()
        .flatten()
        .flat_map(|block| &block.questions)
        .flat_map(|index| index.to_le_bytes());
    let asked = study.questions.iter().flat_map(|question| question.highlighted.iter().chain([&question.id]));
    let bytes =
        places.chain(order).chain(asked.flat_map(|text| text.bytes())).chain([study.design.look as u8]);
    format!("{:016x}", hash(bytes))
}
