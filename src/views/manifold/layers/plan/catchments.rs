//! A plan with the delay from each of its sites all over the map, and what the cards and the table say of it.

use std::rc::Rc;

use crate::data::{Attribute, Network, Position, Values};
use crate::numeric::format::share;
use crate::planning::{Assignment, Plan, SiteRole};
use crate::prediction::{Delay, PredictionData};
use crate::task::Meter;
use crate::views::details::Details;
use crate::views::manifold::delay_grid::{DelayField, DelayGrid};
use crate::views::manifold::layers::places::{self, add_delay};

pub struct Catchments {
    pub plan: Plan,
    grid: Rc<DelayGrid>,
    /// One for each of the plan's sites.
    pub fields: Vec<Rc<DelayField>>,
    /// For each sample of the relief, the nearest site and the delay to the next nearest.
    pub nearest: Vec<(u32, f64)>,
}

impl Catchments {
    /// An `earlier` plan on the same grid lends the fields of the sites that have stayed.
    pub async fn new(plan: Plan, grid: Rc<DelayGrid>, earlier: Option<&Self>, meter: &Meter) -> Self {
        let mut fields: Vec<Rc<DelayField>> = Vec::new();
        for site in &plan.sites {
            let mut known =
                earlier.into_iter().flat_map(|earlier| earlier.plan.sites.iter().zip(&earlier.fields));
            if let Some((_, field)) = known.find(|(own, _)| own.place.is(&site.place)) {
                fields.push(field.clone());
                continue;
            }
            fields.push(Rc::new(grid.field(&site.place)));
            meter.set_progress(fields.len() as f64 / plan.sites.len() as f64);
            meter.spend(grid.field_work()).await;
        }
        let mut nearest =
            vec![(0, f64::INFINITY); fields.first().map_or(0, |field| field.predicted_ms.len())];
        for (site, field) in (0..).zip(&fields).skip(1) {
            for (sample, (own, &ms)) in nearest.iter_mut().zip(&field.predicted_ms).enumerate() {
                let least_ms = fields[own.0 as usize].predicted_ms[sample];
                *own = if ms < least_ms { (site, least_ms) } else { (own.0, own.1.min(ms)) };
            }
        }
        Self { plan, grid, fields, nearest }
    }

    pub fn data(&self) -> &PredictionData {
        &self.grid.predictions.data
    }

    pub fn describe(&self, id: &str, details: &mut Details) {
        let plan = &self.plan;
        if let Some(index) = plan.sites.iter().position(|site| site.place.id == id) {
            let site = &plan.sites[index];
            details.title = site.place.name().to_owned();
            details.add("Site", if site.role == SiteRole::Existing { "today's" } else { "to add" }.into());
            details.add(
                "Nearest for",
                format!("{} of the {}", share(plan.share(index)), plan.question.demand.noun()),
            );
        } else if let Some(place) =
            self.data().place(id).and_then(|place| place.index).map(|index| index as usize)
        {
            self.add_facts(plan.assignments.get(place).copied(), details);
            let before =
                plan.assignment_before(place).filter(|before| before.site != plan.assignments[place].site);
            let today =
                before.map(|own| format!("{} to {}", own.delay.brief(), plan.sites[own.site].place.name()));
            details.add("Today", today.unwrap_or_default());
        }
    }

    /// What a place at a position would see of its nearest site.
    pub fn describe_point(&self, position: Position, details: &mut Details) {
        let place = self.data().new_place(String::new(), String::new(), position);
        let sites = self.plan.sites.iter().enumerate();
        let all = sites
            .map(|(site, own)| Assignment { site, delay: self.grid.predictions.between(&own.place, &place) });
        self.add_facts(all.min_by(|a, b| a.delay.ms().total_cmp(&b.delay.ms())), details);
    }

    fn add_facts(&self, assignment: Option<Assignment>, details: &mut Details) {
        let Some(Assignment { site, delay }) = assignment else { return };
        details.add("Nearest site", self.plan.sites[site].place.name().to_owned());
        add_delay(details, delay);
    }

    /// Every place with its site. `None` without a site.
    pub fn table(&self) -> Option<Network> {
        let (plan, assignments) = (&self.plan, &self.plan.assignments);
        let names: Vec<&str> = plan.sites.iter().map(|site| site.place.name()).collect();
        let sites = assignments.iter().map(|own| Some(names[own.site].to_owned())).collect();
        let today = (0..assignments.len())
            .map(|place| plan.assignment_before(place).map_or(f64::NAN, |own| own.delay.ms()));
        let columns = vec![
            Attribute::new("site", Values::Text(sites)),
            Attribute::new("demand", Values::Numbers(plan.weights().to_vec())),
            Attribute::new("today_ms", Values::Numbers(today.collect())),
        ];
        let delays: Vec<Delay> = assignments.iter().map(|own| own.delay).collect();
        (!delays.is_empty()).then(|| places::table(self.data(), columns, &delays))
    }
}
