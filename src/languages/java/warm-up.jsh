// Each new host runs this first. It touches what most examples use, so that they do not wait for it to load.
record Part(String name, int price) {}
var parts = List.of(new Part("bolt", 1), new Part("nut", 2));
System.out.println(parts.stream().map(part -> part + "!").collect(Collectors.joining()));
