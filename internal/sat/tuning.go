package sat

const (
	firstConflicts = 200
	roundConflicts = 1000
	searchPerWord  = 4
	searchPerCost  = 20
	probeEffort    = 2
	elimEffort     = 20
	vivifyEffort   = 15
	elimPasses     = 3
	mergeAgain     = 20
	elimAgain      = 20
	maxGrowth      = 8
	maxOccurrences = 100
	maxResolvent   = 30
)
