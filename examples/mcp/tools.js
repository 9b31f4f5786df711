import { createRegistry, reflect, t } from "callsight";

const books = [
  { title: "Emma", year: 1815 },
  { title: "Middlemarch", year: 1871 },
  { title: "The Time Machine", year: 1895 },
];

const Search = t.object({
  query: t.string.doc("A part of the title."),
  limit: t.uint8.default(10).doc("The most books to give."),
});

/** @param {import("callsight").Infer<typeof Search>} search */
async function searchBooks({ query, limit }) {
  return books.filter(({ title }) => title.toLowerCase().includes(query.toLowerCase())).slice(0, limit);
}

/** @param {string} title */
function yearOf(title) {
  const book = books.find((each) => each.title === title);
  if (!book) throw new Error(`No book is called ${JSON.stringify(title)}.`);
  return book.year;
}

export const tools = createRegistry()
  .use(({ name }, next) => {
    // Standard output carries the protocol, so the log goes to standard error.
    console.error(`calling ${name}`);
    return next();
  })
  .register("search_books", reflect(searchBooks, [Search]), { doc: "Finds books by their title." })
  .register("year_of", reflect(yearOf, [t.string]), { doc: "Tells when a book came out." });
