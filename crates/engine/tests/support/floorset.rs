//! Writes a small FloorSet case as PyTorch would.

use std::io::{Cursor, Write};

use floorlab_engine::circuit::{Floorplan, Placement};

/// The names and contents of the files in an archive.
pub(crate) type Entries = Vec<(String, Vec<u8>)>;

#[derive(Clone)]
pub(crate) struct Case {
    /// Area, fixed, pre-placed, multi-instance set, group and boundary code.
    pub(crate) blocks: Vec<[f32; 6]>,
    pub(crate) wires: Vec<[f32; 3]>,
    pub(crate) pin_wires: Vec<[f32; 3]>,
    pub(crate) pins: Vec<[f32; 2]>,
    pub(crate) figures: Vec<f32>,
    /// The lower left and the upper right corner of each block.
    pub(crate) reference: Vec<[f32; 4]>,
}

impl Case {
    /// Five blocks that tile 10 x 6. The reference meets all of its four wishes.
    ///
    /// ```text
    /// b3 b3 b4 b4 b4
    /// b0 b0 b1 b1 b2
    /// ```
    pub(crate) fn small() -> Self {
        Self {
            blocks: vec![
                [12.0, 0.0, 1.0, 0.0, 0.0, 9.0],
                [12.0, 1.0, 0.0, 1.0, 0.0, 0.0],
                [6.0, 0.0, 0.0, 0.0, 2.0, 0.0],
                [12.0, 0.0, 0.0, 1.0, 0.0, 0.0],
                [18.0, 0.0, 0.0, 0.0, 2.0, 4.0],
            ],
            wires: vec![[0.0, 1.0, 0.5], [1.0, 0.0, 1.5], [2.0, 4.0, 1.0], [-1.0; 3]],
            pin_wires: vec![[1.0, 3.0, 2.0]],
            pins: vec![[0.0, 0.0], [2.0, 7.0]],
            figures: vec![60.0, 2.0, 4.0, 3.0, 1.0, 4.0, 13.0, 5.0],
            reference: vec![
                [0.0, 0.0, 4.0, 3.0],
                [4.0, 0.0, 8.0, 3.0],
                [8.0, 0.0, 10.0, 3.0],
                [0.0, 3.0, 4.0, 6.0],
                [4.0, 3.0, 10.0, 6.0],
            ],
        }
    }

    /// The reference layout.
    pub(crate) fn floorplan(&self) -> Floorplan {
        let placed = |rect: &[f32; 4]| {
            let [x0, y0, x1, y1] = rect.map(f64::from);
            Placement { corner: [x0, y0], size: [x1 - x0, y1 - y0], ..Placement::default() }
        };
        Floorplan { blocks: self.reference.iter().map(placed).collect() }
    }

    /// What is in the archive of the data, and in that of the label.
    pub(crate) fn entries(&self) -> [Entries; 2] {
        let ring = |&[x0, y0, x1, y1]: &[f32; 4]| [x0, y0, x1, y0, x1, y1, x0, y1, x0, y0];
        let polygons: Vec<f32> = self.reference.iter().flat_map(ring).collect();
        let data = saved(&[
            (&[self.blocks.len(), 6], self.blocks.as_flattened()),
            (&[self.wires.len(), 3], self.wires.as_flattened()),
            (&[self.pin_wires.len(), 3], self.pin_wires.as_flattened()),
            (&[self.pins.len(), 2], self.pins.as_flattened()),
        ]);
        let label = saved(&[
            (&[self.figures.len()], &self.figures),
            (&[self.reference.len(), 5, 2], &polygons),
        ]);
        [data, label]
    }

    pub(crate) fn files(&self) -> Entries {
        files(&self.entries())
    }
}

/// The two files of a case's folder.
pub(crate) fn files([data, label]: &[Entries; 2]) -> Entries {
    vec![("litedata_1.pth".to_owned(), zip(data)), ("litelabel_1.pth".to_owned(), zip(label))]
}

fn zip(entries: &Entries) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in entries {
        archive.start_file(format!("archive/{name}"), stored).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The pickle of a list of a list of tensors, and their arrays. As in the published files, a tensor
/// starts inside a larger array.
fn saved(tensors: &[(&[usize], &[f32])]) -> Entries {
    let text = |it: &str| [b"X", &(it.len() as u32).to_le_bytes()[..], it.as_bytes()].concat();
    let tuple = |counts: &[usize]| {
        let items = counts.iter().map(|&it| [b"J", &(it as u32).to_le_bytes()[..]].concat());
        [b"(", &items.collect::<Vec<_>>().concat()[..], b"t"].concat()
    };
    let (mut pickle, mut arrays) = (b"\x80\x02]](".to_vec(), Entries::new());
    for (key, (shape, values)) in tensors.iter().enumerate() {
        let strides: Vec<usize> =
            (1..=shape.len()).map(|from| shape[from..].iter().product()).collect();
        pickle.extend(match key {
            0 => &b"ctorch._utils\n_rebuild_tensor_v2\nq\x02(("[..],
            _ => b"h\x02((",
        });
        pickle.extend([text("storage"), b"ctorch\nFloatStorage\n".to_vec()].concat());
        pickle.extend([text(&key.to_string()), text("cpu"), b"K\0tQK\x01".to_vec()].concat());
        pickle.extend([tuple(shape), tuple(&strides)].concat());
        pickle.extend(b"\x89ccollections\nOrderedDict\n)RtR");
        let array = [&[7.0], *values].concat().into_iter().flat_map(f32::to_le_bytes);
        arrays.push((format!("data/{key}"), array.collect()));
    }
    pickle.extend(b"ea.");
    arrays.insert(0, ("data.pkl".to_owned(), pickle));
    arrays
}
