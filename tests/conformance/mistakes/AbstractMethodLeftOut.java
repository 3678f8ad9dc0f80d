abstract class Shape {
    abstract double area();
}

class Square extends Shape { // <-
    double size() { return 1; }
}

void main() {
}
