// Scripts to start from. A new visitor sees the first.

import type { Script } from "./protocol.ts";

export const EXAMPLES: (Script & { title: string })[] = [
  {
    title: "One element at a time",
    dialect: "java",
    text: `// Change something, and press Run.
// Then step through the trace: is "date" ever read?
Stream.of("fig", "pear", "yam", "plum", "date")
    .filter(word -> word.length() > 3)
    .map(String::toUpperCase)
    .limit(2)
    .forEach(System.out::println);
`,
  },
  {
    title: "A sort waits for everything",
    dialect: "java",
    text: `IntStream.of(5, 2, 8, 3)
    .map(n -> n * n)
    .sorted()
    .takeWhile(n -> n < 20)
    .forEach(System.out::println);
`,
  },
  {
    title: "Grouping records",
    dialect: "java",
    text: `record Pet(String name, String kind, int age) {}

var pets = List.of(
    new Pet("Rex", "dog", 3), new Pet("Tom", "cat", 9),
    new Pet("Ace", "dog", 5), new Pet("Pip", "bird", 1));

Map<String, List<String>> names = pets.stream()
    .filter(pet -> pet.age() > 1)
    .collect(Collectors.groupingBy(Pet::kind,
        Collectors.mapping(Pet::name,
            Collectors.toList())));
System.out.println(names);
`,
  },
  {
    title: "An endless stream, cut short",
    dialect: "java",
    text: `// Without the limit, you will need the Stop button.
Stream.iterate(1, n -> n + 1)
    .filter(n -> n % 3 == 0)
    .limit(3)
    .forEach(System.out::println);
`,
  },
  {
    title: "A parallel reduction that goes wrong",
    dialect: "java",
    text: `// Why is this not 20?
int sum = Stream.of(1, 2, 3, 4)
    .parallel()
    .reduce(10, Integer::sum);
System.out.println(sum);
`,
  },
  {
    title: "Reading a file, and closing it",
    dialect: "java",
    text: `try (Stream<String> lines = Files.lines(Path.of("mill.log"))) {
    lines.filter(line -> line.startsWith("WARN"))
        .map(line -> line.substring(5))
        .findFirst()
        .ifPresent(System.out::println);
}
`,
  },
  {
    title: "A question to a CSV file",
    dialect: "leat",
    text: `// Drop a CSV file of your own on the page to read that.
csv("orders.csv")
    .filter(r -> r.price > 50)
    .groupingBy(r -> r.city, summingLong(r -> r.quantity))
`,
  },
  {
    title: "Nested JSON",
    dialect: "leat",
    text: `json("shipments.jsonl")
    .flatMap(shipment -> shipment.parcels.stream())
    .mapToDouble(parcel -> parcel.kg)
    .sum()
`,
  },
];
