//! Reads the bonds of an RDKit `Mol` from its binary form, since a call for each would cost far
//! more.
//!
//! The layout is that of `MolPickler.cpp`, in its major version 16. Only plain molecules of up
//! to 255 atoms are read here, and anything else is left to RDKit's own calls.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pyo3::prelude::*;

use super::topology::Topology;
use crate::graph::{Graph, Vertex};

const MAGIC: u32 = 0xDEAD_BEEF;
const VERSION: u32 = 16;
/// The tags that start the atoms and the bonds.
const BEGIN_ATOMS: u8 = 1;
const BEGIN_BONDS: u8 = 11;
/// Flags of an atom and of a bond that bring nothing that is not read here.
const PLAIN_ATOM: u8 = 0b0110_0000;
const PLAIN_BOND: u8 = 0b0110_1110;
/// The types of bond from single to aromatic. The others may be left out of RDKit's own rings.
const COVALENT: RangeInclusive<u8> = 1..=12;

/// The number of atoms and their bonds, or `None`.
#[pyfunction]
pub fn molecule(binary: &[u8]) -> Option<(usize, Topology)> {
    let (atoms, ends) = read(&mut Reader(binary))?;
    Some((atoms, Topology(Arc::new(Graph::new(atoms, ends).ok()?))))
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*bytes)
    }

    fn word(&mut self) -> Option<u32> {
        self.take().map(u32::from_le_bytes)
    }

    fn skip(&mut self, count: u32) -> Option<()> {
        self.0 = self.0.get(count as usize..)?;
        Some(())
    }
}

fn read(reader: &mut Reader) -> Option<(usize, Vec<[Vertex; 2]>)> {
    let require = |is_so: bool| is_so.then_some(());
    let [magic, _, version, _, _, atoms, bonds] = [(); 7].map(|()| reader.word().unwrap_or(0));
    require(magic == MAGIC && version == VERSION && atoms <= 255)?;
    require(reader.take::<2>()?[1] == BEGIN_ATOMS)?;
    for _ in 0..atoms {
        let [_, flags] = reader.take()?;
        let fields = reader.word()?;
        require(flags & !PLAIN_ATOM == 0 && fields & !0x1FE == 0)?;
        // Each field takes a byte, but the isotope takes four.
        reader.skip(fields.count_ones() + 3 * (fields >> 8))?;
    }
    require(reader.take() == Some([BEGIN_BONDS]))?;
    let mut ends = Vec::with_capacity(bonds.min(1024) as usize);
    for _ in 0..bonds {
        let [u, v, flags] = reader.take()?;
        let [has_stereo, has_direction, has_type] = [1, 2, 3].map(|bit| flags >> bit & 1 == 1);
        require(
            flags & !PLAIN_BOND == 0 && (!has_type || COVALENT.contains(&reader.take::<1>()?[0])),
        )?;
        reader.skip(has_direction.into())?;
        if has_stereo {
            let [_, stereo_atoms] = reader.take()?;
            reader.skip(stereo_atoms.into())?;
        }
        ends.push([u, v].map(|atom| Vertex(atom.into())));
    }
    Some((atoms as usize, ends))
}
