// This ranks the results of a search. By default, "open chain" would first list every member of Chain.
var Scorer = {
  score: ([page, title, anchor, description, score, file, kind]) => {
    const query = new URLSearchParams(location.search).get("q").trim().toLowerCase();
    if (kind !== "object") return score;
    const isExact = `.${title.toLowerCase()}`.endsWith(`.${query}`);
    if (!isExact) return 0;
    return query.startsWith("-") ? 100 : 16;
  },
  // The rest are Sphinx's own weights, which a scorer must repeat.
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
};
