"""Genome edit distance: any ring of genes, each either way round, is to become any other."""

from itertools import pairwise

from hypothesis import strategies as st

from ._parts import assignments, facts, names, problem_text


@st.composite
def tasks(draw):
    genes = draw(names("gene", 2, 5))
    start, end = (draw(_genomes(genes)) for _ in range(2))
    return problem_text("ged", {"object": genes}, [("idle",), *start], end)


@st.composite
def _genomes(draw, genes):
    ring = draw(st.permutations(genes))
    ways = draw(assignments(genes, ["normal", "inverted"]))
    return [*facts("cw", pairwise([*ring, ring[0]])), *((way, gene) for gene, way in ways)]
