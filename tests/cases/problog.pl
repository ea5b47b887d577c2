%$ provenance --semiring probability
%$ provenance --semiring probability --goal "wet('Back Yard')"
%$ provenance --semiring probability --goal twice
%$ explain --goal 'alarm(2)'
%$ query --goal 'next(X)'
:- dynamic alarm/1.
day(1). day(2).
1/2::rain :- day(_).
0.4::sprinkler.
wet('Back Yard') :- rain ; sprinkler.
0.5::twice. 0.5::twice.
alarm(D) :- day(D), \+ (rain, D =:= 1).
alarm :- alarm(_).
next(Y) :- day(X), Y is X * 7 // 2, X \== 2.
evidence(wet('Back Yard'), true).
query(rain).
query(sprinkler).
