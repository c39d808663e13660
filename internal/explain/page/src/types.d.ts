// The data that view.go puts into the page.

interface Page { script: string; summary: string; errors?: string[]; notes?: string[]; queries?: Query[] }
interface Query { line: number; parts: Part[]; cuts: Cut[]; proof?: Stage; notes?: string[] }
interface Part { name: string; parent: number; total: number; used: number; symbols?: string[]; assertions?: Assertion[] }
/** The preview is text and symbols in turn. */
interface Assertion { position: number; name?: string; preview: string[]; used?: boolean }
interface Stage { name: string; size: number; seconds: number }
interface Sample { result: string; interpolant?: boolean }

interface Cut {
  first: number;
  last: number;
  method: string;
  size: number;
  smtlib: string;
  shared: Shared[];
  stages: Stage[];
  proofStages?: Stage[];
  sampleA: Sample;
  sampleB: Sample;
  notes?: string[];
  nodes: Vertex[];
  gates?: Vertex[];
  gateNotes?: string[];
}

type Runs = [high: number, low: number][];
/** A symbol that is no word has a sort, and counts as one bit. */
interface Shared { infix: string; width: number; sort?: string; reads: Runs; bitLevelReads?: Runs; a?: string; b?: string }

/** A node of a formula or a circuit. Arguments beyond the end of its list are left out. */
interface Vertex {
  label: string;
  name?: string;
  symbol?: string;
  args?: number[];
  operands?: number;
  inverted?: number[];
  enclosed?: number[];
  around?: string[];
  length?: number;
  a?: string;
  b?: string;
}

type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;
