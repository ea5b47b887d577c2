%$ query
%$ explain --goal 'coloured(3)'
%* Two colours
   for a path. *%
#const n = 3.
node(1..n).
edge(1, 2; 2, 3).
red(X) | blue(X) :- node(X).
coloured(X) :- red(X).
coloured(X) :- blue(X).
inner(X, X \ 2) :- edge(_, X); edge(X, _), not edge(X, X), X = 2..n.
:- edge(X, Y), red(X), red(Y).
#show inner/2.
