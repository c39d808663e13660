// The pointers of a queue with SLOTS entries, beside a counter of how many are in use.
// With SLOTS = 4 the assertions hold. With SLOTS = 5 the queue overruns its storage.
module fifo #(parameter SLOTS = 4) (input clk, push, pop, output full, empty);
  reg [1:0] head = 0, tail = 0;
  reg [2:0] used = 0;

  assign full = used == SLOTS;
  assign empty = used == 0;
  wire write = push && !full;
  wire read = pop && !empty;

  always @(posedge clk) begin
    tail <= tail + write;
    head <= head + read;
    used <= used + write - read;
  end

  always @* begin
    assert (head != tail || empty || full);
    assert (head == tail || !full);
  end
endmodule
