// Rules for Yosys's techmap. Verilog leaves a division by zero and a bit beyond
// the end of a vector undefined, but write_btor gives both a fixed value.

(* techmap_celltype = "$div $mod" *)
module divide (A, B, Y);
  parameter _TECHMAP_CELLTYPE_ = "";
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  wire [Y_WIDTH-1:0] result;
  if (A_SIGNED) assign result = _TECHMAP_CELLTYPE_ == "$div" ? $signed(A) / $signed(B) : $signed(A) % $signed(B);
  else assign result = _TECHMAP_CELLTYPE_ == "$div" ? A / B : A % B;
  assign Y = |B ? result : {Y_WIDTH{1'bx}};
endmodule

(* techmap_celltype = "$shiftx" *)
module select (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  wire [Y_WIDTH-1:0] result, in_range;
  \$shift #(.A_SIGNED(0), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
      value (.A(A), .B(B), .Y(result)),
      mask (.A({A_WIDTH{1'b1}}), .B(B), .Y(in_range));
  assign Y = result | ~in_range & {Y_WIDTH{1'bx}};
endmodule

// write_btor has no power. This squares and multiplies, and follows table 11-4 of IEEE 1800 for a negative exponent.
(* techmap_celltype = "$pow" *)
module power (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter _TECHMAP_CONSTMSK_B_ = 0, _TECHMAP_CONSTVAL_B_ = 0;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;

  localparam [B_WIDTH-1:0] MAY_BE_ONE = ~_TECHMAP_CONSTMSK_B_ | _TECHMAP_CONSTVAL_B_;
  wire [Y_WIDTH-1:0] base = {{Y_WIDTH{A_SIGNED && A[A_WIDTH-1]}}, A};
  genvar i;
  for (i = 0; i <= B_WIDTH; i = i + 1) begin : round
    wire [Y_WIDTH-1:0] square, product;
    if (i == 0) assign square = base, product = 1;
    else if (MAY_BE_ONE[i-1] === 1'b0) assign square = round[i-1].square * round[i-1].square, product = round[i-1].product;
    else assign square = round[i-1].square * round[i-1].square, product = round[i-1].product * (B[i-1] ? round[i-1].square : 1'b1);
  end
  wire unit = A == 1 || A_SIGNED && &A;
  assign Y = !B_SIGNED || !B[B_WIDTH-1] || unit ? round[B_WIDTH].product : |A ? {Y_WIDTH{1'b0}} : {Y_WIDTH{1'bx}};
endmodule

// read_slang makes this cell of a choice with z.
(* techmap_celltype = "$tribuf" *)
module float (A, EN, Y);
  parameter WIDTH = 1;
  input [WIDTH-1:0] A;
  input EN;
  output [WIDTH-1:0] Y;

  assign Y = EN ? A : {WIDTH{1'bx}};
endmodule
