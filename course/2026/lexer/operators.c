// atomc: --emit=tokens
, ; ( ) [ ] { }
+ - * / . && || ! =
== != < <= > >=
a<==!b
void main(){}
