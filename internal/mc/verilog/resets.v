// A rule for Yosys's techmap. A simulator does not see a reset that is active from
// the start until the clock ticks, or until the reset has ended and starts again.

(* techmap_celltype = "$adff $adffe $aldff $aldffe" *)
module late_reset (CLK, EN, ARST, ALOAD, AD, D, Q);
  parameter _TECHMAP_CELLTYPE_ = "";
  parameter WIDTH = 1, CLK_POLARITY = 1, EN_POLARITY = 1, ARST_POLARITY = 1, ALOAD_POLARITY = 1, ARST_VALUE = 0;
  input CLK, EN, ARST, ALOAD;
  input [WIDTH-1:0] AD, D;
  output [WIDTH-1:0] Q;

  wire reset;
  wire [WIDTH-1:0] value, next;
  if (_TECHMAP_CELLTYPE_ == "$adff" || _TECHMAP_CELLTYPE_ == "$adffe") assign reset = ARST == ARST_POLARITY, value = ARST_VALUE;
  else assign reset = ALOAD == ALOAD_POLARITY, value = AD;
  if (_TECHMAP_CELLTYPE_ == "$adff" || _TECHMAP_CELLTYPE_ == "$aldff") assign next = D;
  else assign next = EN == EN_POLARITY ? D : Q;

  (* init = 1'b0 *) wire awake;
  \$adff #(.WIDTH(1), .CLK_POLARITY(CLK_POLARITY), .ARST_POLARITY(1'b0), .ARST_VALUE(1'b1))
      watch (.CLK(CLK), .ARST(reset), .D(1'b1), .Q(awake));
  \$aldff #(.WIDTH(WIDTH), .CLK_POLARITY(CLK_POLARITY), .ALOAD_POLARITY(1'b1))
      _TECHMAP_REPLACE_ (.CLK(CLK), .ALOAD(reset && awake), .AD(value), .D(reset ? value : next), .Q(Q));
endmodule
