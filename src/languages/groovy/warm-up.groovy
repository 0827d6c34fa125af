// Each new host runs this first. It touches what most examples use, so that they do not wait for it to load.
class Part {
    String name
    BigDecimal price
}

def describe(Part part) { "$part.name costs ${part.price * 2}" }

def parts = [bolt: 1.5, nut: 2].collect { name, price -> new Part(name: name, price: price) }
int total = (1..3).sum() + parts.size()
for (part in parts.findAll { it.name =~ /o/ }) println describe(part)
assert total == 8
