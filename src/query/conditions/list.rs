//! The conditions of a query, as a list in which a method finds the one of each class.

use std::sync::Arc;

use super::any_stop::AnyStop;
use super::avoided::{Avoided, Ban};
use super::budget::Budget;
use super::change::Change;
use super::class::{Class, Classes};
use super::condition::Condition;
use super::kind::Kind;
use super::pattern::Pattern;
use super::spread::Spread;
use super::step::Step;
use super::stops::{Stop, Stops};
use super::total::{Side, Total};
use crate::graph::{Dart, Edge, Graph, Vertex};

#[derive(Clone, Default)]
pub struct Conditions {
    list: Vec<(Class, Condition)>,
    classes: Classes,
}

impl FromIterator<Condition> for Conditions {
    fn from_iter<I: IntoIterator<Item = Condition>>(all: I) -> Self {
        let list = all.into_iter().map(|condition| (Class::Other, condition)).collect();
        let mut conditions = Self { list, classes: Classes::NONE };
        conditions.classify();
        conditions
    }
}

impl Conditions {
    /// The first condition that could be of a class gets it.
    fn classify(&mut self) {
        let stepped = self.iter().find_map(|condition| match condition {
            Condition::Step(step) => Some(Arc::as_ptr(&step.column)),
            _ => None,
        });
        self.classes = Classes::NONE;
        for (class, condition) in &mut self.list {
            let wanted = match condition {
                Condition::Budget(_) => Class::Budget,
                Condition::Total(total) => total.side.class(),
                Condition::Step(_) => Class::Step,
                Condition::Spread(spread) if stepped == Some(Arc::as_ptr(&spread.column)) => {
                    Class::Window
                }
                Condition::Spread(_) => Class::Spreads,
                Condition::Change(_) => Class::Changes,
                Condition::Pattern(_) => Class::Pattern,
                Condition::AnyStop(_) => Class::AnyStop,
                Condition::Stops(_) => Class::Stops,
                Condition::Avoided(_) => Class::Avoided,
                Condition::Kind(Kind::Chordless) => Class::Chordless,
                Condition::Kind(kind) if kind.is_rings() => Class::Rings,
                _ => Class::Other,
            };
            *class = match wanted {
                _ if !self.classes.has(wanted) => wanted,
                Class::Budget => Class::MoreBudgets,
                Class::AtMost | Class::AtLeast => Class::MoreTotals,
                Class::Window | Class::Spreads => Class::Spreads,
                Class::Changes => Class::Changes,
                _ => Class::Other,
            };
            self.classes = self.classes.set(*class, true);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Condition> {
        self.list.iter().map(|(_, condition)| condition)
    }

    #[inline]
    pub fn classes(&self) -> Classes {
        self.classes
    }

    #[inline]
    pub fn has(&self, class: Class) -> bool {
        self.classes.has(class)
    }

    pub fn push(&mut self, condition: Condition) {
        self.list.push((Class::Other, condition));
        self.classify();
    }

    /// Adds a condition that methods are to prefer to any other like it.
    pub fn push_front(&mut self, condition: Condition) {
        self.list.insert(0, (Class::Other, condition));
        self.classify();
    }

    /// Lets `edit` change each condition, and keeps those for which it says so.
    pub fn retain(&mut self, mut edit: impl FnMut(&mut Condition) -> bool) {
        self.list.retain_mut(|(_, condition)| edit(condition));
        self.classify();
    }

    pub fn remove(&mut self, class: Class) {
        self.list.retain(|entry| entry.0 != class);
        self.classify();
    }

    /// Those that are of some classes, and the others.
    pub fn partition(&self, classes: Classes) -> (Self, Self) {
        let those = |is_wanted: bool| {
            let some = self.list.iter().filter(|(class, _)| classes.has(*class) == is_wanted);
            some.map(|(_, condition)| condition.clone()).collect()
        };
        (those(true), those(false))
    }

    /// Adds to what is avoided.
    pub fn avoid(&mut self, vertices: &[Vertex], edges: &[Edge]) {
        if vertices.is_empty() && edges.is_empty() {
            return;
        }
        self.set_avoided(Avoided::new(vertices, edges, self.avoided().map(Arc::as_ref)));
    }

    /// The same for edges that are not listed.
    pub fn ban(&mut self, ban: Ban) {
        self.set_avoided(Avoided::banning(ban, self.avoided().map(Arc::as_ref)));
    }

    fn set_avoided(&mut self, avoided: Avoided) {
        self.retain(|condition| !matches!(condition, Condition::Avoided(_)));
        self.push(Condition::Avoided(avoided.into()));
    }

    /// Adds to the stops.
    pub fn pass(&mut self, mut stops: Vec<Stop>) {
        if !stops.is_empty() {
            stops.extend(self.take_stops());
            self.push(Condition::Stops(Stops::new(stops).into()));
        }
    }

    pub fn take_stops(&mut self) -> Vec<Stop> {
        let Some(stops) = self.stops().map(|stops| stops.list.clone()) else { return Vec::new() };
        self.retain(|condition| !matches!(condition, Condition::Stops(_)));
        stops
    }

    #[inline]
    fn of(&self, class: Class) -> Option<&Condition> {
        if !self.has(class) {
            return None;
        }
        self.list.iter().find(|entry| entry.0 == class).map(|(_, condition)| condition)
    }

    fn all_of(&self, class: Class) -> impl Iterator<Item = &Condition> {
        self.list.iter().filter(move |entry| entry.0 == class).map(|(_, condition)| condition)
    }

    pub fn more_budgets(&self) -> impl Iterator<Item = &Budget> {
        let all = self.all_of(Class::MoreBudgets);
        all.filter_map(|it| if let Condition::Budget(budget) = it { Some(budget) } else { None })
    }

    /// The first, and all others.
    pub fn budgets(&self) -> impl Iterator<Item = &Budget> {
        self.budget().into_iter().chain(self.more_budgets())
    }

    pub fn more_totals(&self) -> impl Iterator<Item = &Total> {
        let all = self.all_of(Class::MoreTotals);
        all.filter_map(|it| if let Condition::Total(total) = it { Some(total) } else { None })
    }

    pub fn changes(&self) -> impl Iterator<Item = &Arc<Change>> {
        let all = self.all_of(Class::Changes);
        all.filter_map(|it| if let Condition::Change(change) = it { Some(change) } else { None })
    }

    /// Without the window.
    pub fn spreads(&self) -> impl Iterator<Item = &Spread> {
        let all = self.all_of(Class::Spreads);
        all.filter_map(|it| if let Condition::Spread(spread) = it { Some(spread) } else { None })
    }

    pub fn depend_on_reading(&self) -> bool {
        self.iter().any(Condition::depends_on_reading)
    }

    #[inline]
    pub fn any_stop(&self) -> Option<&Arc<AnyStop>> {
        if let Condition::AnyStop(any) = self.of(Class::AnyStop)? { Some(any) } else { None }
    }

    #[inline]
    pub fn budget(&self) -> Option<&Budget> {
        if let Condition::Budget(budget) = self.of(Class::Budget)? { Some(budget) } else { None }
    }

    #[inline]
    pub fn total(&self, side: Side) -> Option<&Total> {
        if let Condition::Total(total) = self.of(side.class())? { Some(total) } else { None }
    }

    #[inline]
    pub fn step(&self) -> Option<&Step> {
        if let Condition::Step(step) = self.of(Class::Step)? { Some(step) } else { None }
    }

    #[inline]
    pub fn window(&self) -> Option<&Spread> {
        if let Condition::Spread(spread) = self.of(Class::Window)? { Some(spread) } else { None }
    }

    #[inline]
    pub fn pattern(&self) -> Option<&Arc<Pattern>> {
        if let Condition::Pattern(it) = self.of(Class::Pattern)? { Some(it) } else { None }
    }

    #[inline]
    pub fn stops(&self) -> Option<&Arc<Stops>> {
        if let Condition::Stops(stops) = self.of(Class::Stops)? { Some(stops) } else { None }
    }

    #[inline]
    pub fn avoided(&self) -> Option<&Arc<Avoided>> {
        if let Condition::Avoided(it) = self.of(Class::Avoided)? { Some(it) } else { None }
    }

    pub fn kind(&self) -> Kind {
        match self.of(Class::Rings).or(self.of(Class::Chordless)) {
            Some(Condition::Kind(kind)) => *kind,
            _ => Kind::Simple,
        }
    }

    #[inline]
    pub fn is_chordless(&self) -> bool {
        self.has(Class::Chordless)
    }

    #[inline]
    pub fn is_rings(&self) -> bool {
        self.has(Class::Rings)
    }

    /// What an edge takes of the budget, or 0 without one.
    #[inline]
    pub fn cost(&self, edge: Edge) -> u64 {
        self.budget().map_or(0, |budget| budget.cost(edge))
    }

    /// What these darts leave of the budget, or 0 without one. `None` if they break it.
    #[inline]
    pub fn budget_after(&self, darts: &[Dart]) -> Option<u64> {
        self.budget().map_or(Some(0), |budget| budget.left_after(darts))
    }

    /// Whether a result with these vertices and edges passes all stops.
    pub fn passes_stops(
        &self,
        vertices: impl IntoIterator<Item = Vertex>,
        edges: impl IntoIterator<Item = Edge>,
    ) -> bool {
        self.stops().is_none_or(|stops| stops.owed(vertices, edges).next().is_none())
    }

    /// The test for chords reads all edges at a result's vertices, so it comes last.
    #[inline]
    pub fn accept(&self, graph: &Graph, start: Vertex, darts: &[Dart]) -> bool {
        let holds = |condition: &Condition| condition.accepts(graph, start, darts);
        let mut cheap = self.list.iter().filter(|(class, _)| *class != Class::Chordless);
        cheap.all(|(_, condition)| holds(condition)) && self.of(Class::Chordless).is_none_or(holds)
    }
}
