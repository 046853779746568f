void start(){} //~ error main //~ corrected void main(){}
