from tests.workflow.project import example_in_docs


def test_the_check_of_the_docs_adds_its_runs_table_claim_and_figure(fresh):
    check = example_in_docs("python", "def no_predators")
    (fresh.root / "workflow/harems/checks/no_predators.py").write_text(check)
    fresh.configure(scenarios={"poor_homogeneous": {}}, checks=["no_predators"])
    fresh.run("results/supplement.md", "figures/supp20_no_predators.png", cores="2")

    runs = fresh.runs()
    assert runs.groupby("experiment")["H"].unique().to_dict() == {"main": [5], "no_predators": [0]}
    means = runs.groupby(["experiment", "males", "females"])["group_gini"].mean()
    largest = (means["no_predators"] - means["main"]).abs().max()
    supplement = (fresh.root / "results/supplement.md").read_text()
    (row,) = [line for line in supplement.splitlines() if "Predators hardly affect" in line]
    assert f"It changes by up to {largest:.3f}." in row
    assert "![Fig. S20](../figures/supp20_no_predators.png)" in supplement
    assert (fresh.root / "figures/supp20_no_predators.png").stat().st_size > 10_000
