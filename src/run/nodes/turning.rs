//! Turns each result of an unread problem to the reading in which it is listed.

use std::sync::Arc;

use super::followed::Followed;
use crate::list::{Finder, Finding};
use crate::query::Reading;
use crate::reduce::Unread;
use crate::work::Trail;

pub struct Turning {
    unread: Arc<Unread>,
    listing: Followed,
    result: Reading,
}

impl Turning {
    pub fn new(unread: &Arc<Unread>, listing: Followed) -> Self {
        Self { unread: Arc::clone(unread), listing, result: Reading::default() }
    }
}

impl Finder for Turning {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        let finding = self.listing.advance(trail);
        if finding != Finding::Found {
            return finding;
        }
        let found = self.listing.reading();
        trail.spend(found.darts.len());
        if self.unread.read(found, &mut self.result) { finding } else { Finding::Yielded }
    }

    fn reading(&self) -> &Reading {
        &self.result
    }

    fn bytes_wanted(&self, trail: &Trail) -> usize {
        self.listing.bytes_wanted(trail)
    }
}
