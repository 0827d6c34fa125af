package runpress.groovy;

import static org.codehaus.groovy.ast.tools.GeneralUtils.args;
import static org.codehaus.groovy.ast.tools.GeneralUtils.block;
import static org.codehaus.groovy.ast.tools.GeneralUtils.callX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.constX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.stmt;
import static org.codehaus.groovy.ast.tools.GeneralUtils.varX;

import groovyjarjarantlr4.v4.runtime.CharStreams;
import groovyjarjarantlr4.v4.runtime.Token;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.groovy.parser.antlr4.GroovyLangLexer;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.VariableScope;
import org.codehaus.groovy.ast.expr.ArgumentListExpression;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstructorCallExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.SpreadExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.CatchStatement;
import org.codehaus.groovy.ast.stmt.EmptyStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.IfStatement;
import org.codehaus.groovy.ast.stmt.ReturnStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.ast.stmt.TryCatchStatement;
import org.codehaus.groovy.syntax.Types;
import runpress.host.Probes;
import runpress.host.Report;
import runpress.host.Snippet;
import runpress.host.ValueComments;

/** Makes the statements that have value comments report their values. */
final class ProbeWriter extends Visitor {
  private final List<Site> sites = new ArrayList<>();
  private final List<ASTNode> guarded = new ArrayList<>();
  private final List<ArgumentListExpression> prints = new ArrayList<>();

  /** A statement, and the block that holds it if one does. */
  private record Site(Statement statement, BlockStatement block) {}

  private ProbeWriter() {}

  static void write(Outline outline, Snippet snippet, Report report) {
    if (snippet.probes().isEmpty() && !snippet.watchesPrints()) {
      return;
    }
    ProbeWriter writer = new ProbeWriter();
    outline.module().getClasses().forEach(writer::visitClass);
    ValueComments.attach(
            snippet,
            commentStarts(snippet.code()),
            writer.sites,
            site -> outline.spanOf(site.statement()),
            ProbeWriter::roleOf,
            writer.guarded.stream().map(outline::spanOf).toList(),
            report)
        .forEach(ProbeWriter::instrument);
    for (ArgumentListExpression print : writer.prints) {
      Expression value = call("printing", print.getExpression(0));
      value.setSourcePosition(print.getExpression(0));
      print.getExpressions().set(0, value);
    }
  }

  private static ValueComments.Role roleOf(Site site) {
    boolean isExpression =
        site.statement() instanceof ExpressionStatement plain
            && !(plain.getExpression() instanceof BinaryExpression binary
                && Types.isAssignment(binary.getOperation().getType()));
    return isExpression ? ValueComments.Role.EXPRESSION : ValueComments.Role.STATEMENT;
  }

  private static Set<Integer> commentStarts(String code) {
    Set<Integer> starts = new HashSet<>();
    for (Token token : new GroovyLangLexer(CharStreams.fromString(code)).getAllTokens()) {
      if (token.getType() == GroovyLangLexer.NL) {
        starts.add(code.offsetByCodePoints(0, token.getStartIndex()));
      }
    }
    return starts;
  }

  @Override
  public void visitBlockStatement(BlockStatement block) {
    for (Statement statement : block.getStatements()) {
      // An `if` without braces leaves the comment to its branch, which has a value.
      if (!(statement instanceof IfStatement choice) || endsWithBlock(choice)) {
        add(statement, block);
      }
    }
    super.visitBlockStatement(block);
  }

  private static boolean endsWithBlock(IfStatement choice) {
    Statement last = choice.getElseBlock().isEmpty() ? choice.getIfBlock() : choice.getElseBlock();
    return last instanceof IfStatement next ? endsWithBlock(next) : last instanceof BlockStatement;
  }

  @Override
  public void visitExpressionStatement(ExpressionStatement statement) {
    add(statement, null);
    super.visitExpressionStatement(statement);
  }

  @Override
  public void visitTryCatchFinally(TryCatchStatement statement) {
    guarded.add(statement.getTryStatement());
    super.visitTryCatchFinally(statement);
  }

  @Override
  public void visitClosureExpression(ClosureExpression closure) {
    guarded.add(closure);
    super.visitClosureExpression(closure);
  }

  @Override
  protected void visitConstructorOrMethod(MethodNode method, boolean isConstructor) {
    if (!method.isScriptBody() && method.getLineNumber() > 0 && !method.getName().equals("main")) {
      guarded.add(method);
    }
    super.visitConstructorOrMethod(method, isConstructor);
  }

  @Override
  public void visitMethodCallExpression(MethodCallExpression call) {
    if (call.isImplicitThis()
        && "println".equals(call.getMethodAsString())
        && call.getArguments() instanceof ArgumentListExpression arguments
        && arguments.getExpressions().size() == 1
        && !(arguments.getExpression(0) instanceof SpreadExpression)
        && !prints.contains(arguments)) {
      prints.add(arguments);
    }
    super.visitMethodCallExpression(call);
  }

  @Override
  public void visitReturnStatement(ReturnStatement statement) {
    add(statement, null);
    super.visitReturnStatement(statement);
  }

  private void add(Statement statement, BlockStatement block) {
    boolean mustStayFirst =
        statement instanceof ExpressionStatement plain
            && plain.getExpression() instanceof ConstructorCallExpression call
            && call.isSpecialCall();
    if (statement.getLineNumber() > 0
        && !mustStayFirst
        && sites.stream().noneMatch(site -> site.statement() == statement)) {
      sites.add(new Site(statement, block));
    }
  }

  private static void instrument(Snippet.Probe asked, Site site) {
    Statement statement = site.statement();
    int probe = asked.id();
    boolean isInBlock = site.block() != null && site.block().getStatements().contains(statement);
    if (isInBlock
        && (asked.catches() || asked.throwing() && !(statement instanceof ExpressionStatement))) {
      watch(asked, site);
      return;
    }
    List<Expression> declared =
        Outline.declaredBy(statement).stream()
            .<Expression>map(each -> varX(each.getName()))
            .toList();
    if (declared.isEmpty() && statement instanceof ExpressionStatement plain) {
      plain.setExpression(observed(probe, plain.getExpression()));
    } else if (statement instanceof ReturnStatement exit && !exit.isReturningNullOrVoid()) {
      exit.setExpression(observed(probe, exit.getExpression()));
    } else if (isInBlock) {
      surround(probe, site, declared);
    }
  }

  /** A statement that is said to throw reports its end only if it gets there. */
  private static void watch(Snippet.Probe probe, Site site) {
    Expression id = constX(probe.id());
    Statement body = site.statement();
    if (body instanceof ExpressionStatement plain && Outline.declaredBy(body).isEmpty()) {
      plain.setExpression(observed(probe.id(), plain.getExpression()));
    } else {
      body = block(new VariableScope(), stmt(call("start", id)), body, stmt(call("end", id)));
    }
    if (probe.catches()) {
      TryCatchStatement attempt = new TryCatchStatement(body, EmptyStatement.INSTANCE);
      Parameter error = new Parameter(ClassHelper.make(Throwable.class), "$error");
      attempt.addCatch(new CatchStatement(error, stmt(call("threw", id, varX("$error")))));
      body = attempt;
    }
    List<Statement> statements = site.block().getStatements();
    statements.set(statements.indexOf(site.statement()), body);
  }

  private static void surround(int probe, Site site, List<Expression> declared) {
    List<Statement> statements = site.block().getStatements();
    int index = statements.indexOf(site.statement());
    if (declared.isEmpty()) {
      // As the last statement of a closure, it still has to give the result.
      Statement end = block(new VariableScope(), stmt(call("end", constX(probe))));
      statements.set(
          index, new TryCatchStatement(block(new VariableScope(), site.statement()), end));
    } else {
      Expression value =
          declared.size() == 1 ? declared.get(0) : new ListExpression(new ArrayList<>(declared));
      statements.add(index + 1, stmt(call("value", constX(probe), value)));
    }
    statements.add(index, stmt(call("start", constX(probe))));
  }

  private static Expression observed(int probe, Expression expression) {
    Expression call = call("value", call("start", constX(probe)), expression);
    call.setSourcePosition(expression);
    return call;
  }

  private static Expression call(String method, Expression... arguments) {
    return callX(ClassHelper.make(Probes.class), method, args(arguments));
  }
}
