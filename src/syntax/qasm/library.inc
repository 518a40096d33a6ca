// The gates of qelib1.inc and stdgates.inc that gates.rs does not give as terms.
gate u(a, b, c) q { U(a, b, c) q; }
gate u3(a, b, c) q { U(a, b, c) q; }
gate u2(b, c) q { U(pi/2, b, c) q; }
gate u1(a) q { p(a) q; }
gate phase(a) q { p(a) q; }
gate id q { }
gate u0(a) q { }
gate sdg q { inv @ s q; }
gate tdg q { inv @ t q; }
gate sxdg q { inv @ sx q; }
gate CX c, q { cx c, q; }
gate cy c, q { ctrl @ y c, q; }
gate ch c, q { ctrl @ h c, q; }
gate csx c, q { ctrl @ sx c, q; }
gate cp(a) c, q { ctrl @ p(a) c, q; }
gate cphase(a) c, q { cp(a) c, q; }
gate cu1(a) c, q { cp(a) c, q; }
gate crx(a) c, q { ctrl @ rx(a) c, q; }
gate cry(a) c, q { ctrl @ ry(a) c, q; }
gate crz(a) c, q { ctrl @ rz(a) c, q; }
gate cu3(a, b, d) c, q { ctrl @ U(a, b, d) c, q; }
gate cu(a, b, d, e) c, q { p(e) c; cu3(a, b, d) c, q; }
gate cswap c, q, r { ctrl @ swap c, q, r; }
gate rzz(a) q, r { cx q, r; rz(a) r; cx q, r; }
gate rxx(a) q, r { cx q, r; rx(a) q; cx q, r; }
gate c3x a, b, c, q { ctrl(3) @ x a, b, c, q; }
gate c3sqrtx a, b, c, q { ctrl(3) @ sx a, b, c, q; }
gate c4x a, b, c, d, q { ctrl(4) @ x a, b, c, d, q; }
// Where all but the last control are 1, these two are Z or Y, as the last is 0 or 1.
gate rccx a, b, q { ctrl @ negctrl @ z a, b, q; ctrl(2) @ y a, b, q; }
gate rc3x a, b, c, q { cp(pi/2) a, b; ctrl(2) @ negctrl @ z a, b, c, q; ctrl(3) @ y a, b, c, q; }
