//! Help, lessons and remarks. The browser breaks their lines.

use super::ReplyHtml;
use crate::lang::diagnostic::Text;
use crate::render::answer::Block;
use crate::render::export::escaped;

impl ReplyHtml<'_> {
    pub(super) fn page(&mut self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block)).collect()
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Heading(title) => format!("<h3>{}</h3>", self.prose(title)),
            Block::Paragraph(words) => format!("<p>{}</p>", self.prose(words)),
            Block::Code(source) => format!("<pre class=\"source\">{}</pre>", escaped(source)),
            Block::Typed(line) => {
                format!("<div class=\"typed\"><kbd>{}</kbd></div>", escaped(line))
            }
            Block::Gap => String::new(),
            Block::Table(rows) => {
                let row = |(first, second): &(Text, Text)| {
                    format!("<dt>{}</dt><dd>{}</dd>", self.prose(first), self.prose(second))
                };
                format!("<dl>{}</dl>", rows.iter().map(row).collect::<String>())
            }
        }
    }

    fn prose(&mut self, text: &Text) -> String {
        self.html.written(|printer| printer.text(text))
    }
}
