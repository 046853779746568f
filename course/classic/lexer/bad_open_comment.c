// atomc: --emit=tokens
void main(){}
/* abc //~ error //~ corrected /* abc */
