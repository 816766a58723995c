package verdict

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// Statement is a conclusion, and what it rests on.
type Statement struct{ Lead, Grounds string }

// Overview says in a few sentences what a reviewer most wants to know of the results of Judge.
func Overview(results []Result) []Statement {
	return slices.Concat([]Statement{headline(results), explanation()}, wrongCircuit(results), []Statement{differences(results)},
		unmeasured(results, false, "This machine could not test %s by measurement."), unmeasured(results, true, "A further run here could decide %s."))
}

func resultOf(results []Result, claim string) Result {
	return results[slices.IndexFunc(results, func(r Result) bool { return r.Claim == claim })]
}

func headline(results []Result) Statement {
	row := rowOf("covid-usa", velopir.IntV)
	r := resultOf(results, speedupText(row, velopir.LevelAll))
	outcome := map[Verdict]string{
		Reproduced: "holds, as measured here", Differs: "does not hold, as measured here", Undecided: "is undecided",
		ModelOnly: "is supported by a model, but was not measured", ModelMisses: "was not measured, and a model misses it",
	}[r.Verdict]
	s := Statement{Lead: fmt.Sprintf("The headline speed-up of %s on %s %s.", r.Paper, row.Name(), outcome)}
	if r.Basis == "model" {
		s.Grounds = fmt.Sprintf("The model of the paper's machine gives %s (%s; %s).", typeset.Ratio(r.Value.Value), r.ID, r.Reason)
	} else {
		s.Grounds = fmt.Sprintf("It came to %s (%s): %s.", r.Here, r.ID, r.Reason)
	}
	return s
}

func explanation() Statement {
	fit := model.AsPublished.Table4()
	s := Statement{
		Lead: fmt.Sprintf("A model without a GPU gives %d of Table 4's %d speed-ups within %.0f%%.", fit.Hits(), len(fit.All), 100*model.Aim),
		Grounds: fmt.Sprintf("It runs the authors' schedule on %d threads that slow each other, with one constant, from Figure 6a. "+
			"That the paper's GPU did no work is an inference.", paper.Threads),
	}
	var misses []string
	for _, p := range fit.Misses {
		misses = append(misses, fmt.Sprintf("%s at level %s (%s)", p.Row.Name(), p.Level, typeset.Change(p.Deviation())))
	}
	if len(misses) > 0 {
		s.Grounds += " It misses " + strings.Join(misses, ", ") + "."
	}
	return s
}

func wrongCircuit(results []Result) (statements []Statement) {
	for _, dataset := range datasetsOfBoxes {
		switch r := resultOf(results, wrongAnswersText(dataset)); r.Verdict {
		case Differs:
			statements = append(statements, Statement{"The published circuit gives wrong answers on " + dataset + ".", fmt.Sprintf("It does so at %s (%s).", r.Reason, r.ID)})
		case NotRun, NotTestable:
			statements = append(statements, Statement{"The published circuit's answers on " + dataset + " were not counted.", fmt.Sprintf("%s: %s.", r.ID, r.Reason)})
		}
	}
	return statements
}

func differences(results []Result) Statement {
	count := func(v Verdict) int { return len(With(results, v)) }
	s := Statement{Lead: fmt.Sprintf("Of %s, %d reproduced here and %d differed.", numeral.Plural(len(results), "claim"), count(Reproduced), count(Differs))}
	s.Grounds = fmt.Sprintf("Of those left to the model, it supports %d and misses %d.", count(ModelOnly), count(ModelMisses))
	return s
}

// unmeasured counts the claims that no measurement decides, by what stood in the way.
func unmeasured(results []Result, runnable bool, lead string) []Statement {
	blocked := slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return r.Obstacle == "" || r.Runnable != runnable })
	if len(blocked) == 0 {
		return nil
	}
	reasons := tally(blocked, "%[2]s (%[1]d)", func(r Result) string { return r.Obstacle })
	return []Statement{{fmt.Sprintf(lead, numeral.Plural(len(blocked), "claim")), "The reasons: " + strings.Join(reasons, "; ") + "."}}
}
