// Runs beside the examples, in the scope's own copy of the Scala library. It is both Scala 2 and Scala 3.
package runpress.scala

import scala.runtime.ScalaRunTime

/** What every example can name, as in a script of Scala CLI. */
object Script {
  var args: Array[String] = Array.empty
}

/** Gives one example its input. */
object Input {
  def around(args: Array[String], example: java.util.concurrent.Callable[AnyRef]): AnyRef = {
    Script.args = args
    Console.withIn(System.in)(example.call())
  }

  /** Stands in for `CommandLineParser.showError`, whose types only Scala 3 has. */
  def refuse(parser: AnyRef, error: AnyRef): Unit = {
    val reason = error.getClass.getMethod("msg").invoke(error)
    throw new IllegalArgumentException(s"Illegal command line: $reason")
  }
}

/** The ways in which Scala writes a value. None of them forces a lazy collection. */
object Spellings {
  private val MaxElements = 1000

  def of(value: Any): java.util.List[String] =
    java.util.List.of(inRepl(value), String.valueOf(value), asCode(value, depth = 0, named = false), asCode(value, 0, named = true))

  def inRepl(value: Any): String = ScalaRunTime.stringOf(value, MaxElements)

  /** As an author would type it: `List("a")`, where the REPL shows `List(a)`. mdoc also names fields: `Jar(size = 2)`. */
  private def asCode(value: Any, depth: Int, named: Boolean): String = {
    val plain = inRepl(value)
    def call(parts: Iterator[String]) = parts.take(MaxElements).mkString(plain.takeWhile(_ != '(') + "(", ", ", ")")
    def inner(part: Any) = asCode(part, depth + 1, named)
    def isUsual(parts: Iterator[Any]) = parts.forall(part => plain.contains(inRepl(part)))
    value match {
      case text: String                              => quoted(text, '"')
      case letter: Char                              => quoted(letter.toString, '\'')
      case _ if depth > 20 || !plain.endsWith(")")   => plain
      case _: LazyList[_] | _: collection.View[_]    => plain
      case _ if plain.contains("<not computed>")     => plain
      case entries: collection.Map[_, _]             => call(entries.iterator.map(pair => s"${inner(pair._1)} -> ${inner(pair._2)}"))
      case items: Array[_]                           => call(items.iterator.map(inner))
      case items: Iterable[_] if isUsual(items.iterator.take(MaxElements)) => call(items.iterator.map(inner))
      case fields: Product if isUsual(fields.productIterator) =>
        val names = fields.productElementNames.map(name => if (named && name.nonEmpty && !plain.startsWith("(")) s"$name = " else "")
        call(names.zip(fields.productIterator).map(pair => pair._1 + inner(pair._2)))
      case _                                         => plain
    }
  }

  private def quoted(text: String, quote: Char): String = {
    val escapes = Map('\\' -> "\\\\", '\n' -> "\\n", '\t' -> "\\t", '\r' -> "\\r", quote -> s"\\$quote")
    text.map(letter => escapes.getOrElse(letter, letter.toString)).mkString(quote.toString, "", quote.toString)
  }
}
