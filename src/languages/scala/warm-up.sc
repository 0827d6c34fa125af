// Each new host runs this first. It touches what most examples use, so that they do not wait for it to load.
case class Part(name: String, price: Int)

def describe(part: Part): String = part match {
  case Part(name, price) if price > 1 => s"$name costs $price"
  case other                          => other.toString
}

for (part <- List("bolt" -> 1, "nut" -> 2).map { case (name, price) => Part(name, price) }) println(describe(part))
