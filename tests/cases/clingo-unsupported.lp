%$ check
{ a; b }.
1 { c(X) : d(X) } 1.
e :- #count { X : d(X) } > 1.
-f(1).
g :- d(X) : h(X).
:~ a. [1]
#minimize { 1 : a }.
i(1..X) :- d(X).
j(1..2000000).
p((1;2), a).
q(X) :- p(X, _), 1 < X < 4.
q(X') :- p(X', _).
not q(1) :- p(1, a).
q(|X|) :- p(X, _).
