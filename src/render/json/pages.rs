//! Help, listings, lessons and remarks.

use serde::Serialize;

use super::JsonWriter;
use crate::render::answer::Block;

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum BlockJson {
    Heading(String),
    Paragraph(String),
    Code(String),
    Table(Vec<[String; 2]>),
}

impl JsonWriter<'_> {
    pub fn page(&self, blocks: &[Block]) -> Vec<BlockJson> {
        blocks.iter().map(|block| self.block(block)).collect()
    }

    fn block(&self, block: &Block) -> BlockJson {
        match block {
            Block::Heading(title) => BlockJson::Heading(self.text(title)),
            Block::Paragraph(words) => BlockJson::Paragraph(self.text(words)),
            Block::Gap => BlockJson::Paragraph(String::new()),
            Block::Code(source) | Block::Typed(source) => {
                BlockJson::Code(self.alphabet.source(source))
            }
            Block::Table(rows) => BlockJson::Table(
                rows.iter().map(|(first, second)| [self.text(first), self.text(second)]).collect(),
            ),
        }
    }
}
