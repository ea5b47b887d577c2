%$ check
0.3::a; 0.7::b.
:- use_module(library(lists)).
P::c :- d(P).
e([1, 2]).
f(g(1)).
h(X) :- between(1, 3, X).
i :- a, !.
j :- a -> b ; c.
k(L) :- findall(X, h(X), L).
l(X) :- h(Y), X = Y + 1.
query(h(X)) :- h(X).
0.5::m(X).
