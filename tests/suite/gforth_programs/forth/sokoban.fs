\ Two levels that are soon solved, to follow Sokoban's first two.

3 new-maze
m: #######
m: #@$ . #
m: # $#  #
m: # .   #
m: #######

4 new-maze
m: #######
m: #@ *..#
m: #  $  #
m: #     #
m: #######

: go ( -- )  sokoban cr  page 3 level if play-loop then  .score ;
