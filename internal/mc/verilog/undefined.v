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
