package runpress.java;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import runpress.host.Edits;
import runpress.host.Fault;
import runpress.host.Report;
import runpress.host.Snippet;
import runpress.host.Source;
import runpress.host.Span;
import runpress.host.ValueComments;
import runpress.host.ValueComments.Role;

/** Makes the statements that have value comments report their values. */
final class ProbeWriter {
  private static final String PROBES = "runpress.host.Probes.";
  private static final Set<Tree.Kind> COMPOUND =
      Set.of(
          Tree.Kind.FOR_LOOP,
          Tree.Kind.ENHANCED_FOR_LOOP,
          Tree.Kind.WHILE_LOOP,
          Tree.Kind.DO_WHILE_LOOP,
          Tree.Kind.TRY);

  private final Source source;
  private final Map<Snippet.Probe, Site> targets;
  private final Set<Integer> valueless = new HashSet<>();

  /**
   * A statement. With neither an expression nor a variable, it has no value.
   *
   * @param isPiece whether it is at the top of loose code, where JShell gives its value
   */
  private record Site(
      Span span, Span expression, String variable, boolean isCall, boolean isPiece, Role role) {}

  /** Code with syntax errors gets no probes, since one could mend it. */
  ProbeWriter(Snippet snippet, List<Syntax> parts, boolean areLoose, Report report) {
    source = snippet.source();
    List<Site> sites = new ArrayList<>();
    List<Span> literals = new ArrayList<>();
    List<Span> guarded = new ArrayList<>();
    for (Syntax part : snippet.probes().isEmpty() ? List.<Syntax>of() : parts) {
      literals.addAll(part.literals());
      part.all(TryTree.class).forEach(each -> guarded.add(part.spanOf(each.getBlock())));
      part.all(LambdaExpressionTree.class)
          .forEach(each -> guarded.add(part.spanOf(each.getBody())));
      part.all(MethodTree.class)
          .filter(method -> method.getBody() != null && !method.getName().contentEquals("main"))
          .forEach(method -> guarded.add(part.spanOf(method.getBody())));
      if (areLoose) {
        sites.add(new Site(part.span(), null, null, false, true, roleOf(part)));
      }
      part.paths().stream()
          .filter(path -> part.isSound())
          .flatMap(path -> siteAt(part, path).stream())
          .filter(site -> !areLoose || !site.span().equals(part.span()))
          .forEach(sites::add);
    }
    Set<Integer> comments = ValueComments.commentStarts(source.text(), literals, false);
    targets =
        ValueComments.attach(snippet, comments, sites, Site::span, Site::role, guarded, report);
  }

  private static Role roleOf(Syntax piece) {
    boolean assigns =
        piece
            .all(ExpressionStatementTree.class)
            .filter(each -> piece.spanOf(each).start() == piece.span().start())
            .anyMatch(
                each -> each.getExpression().getKind().name().matches(".*(ASSIGNMENT|CREMENT)"));
    return assigns || !piece.variables().isEmpty() ? Role.STATEMENT : Role.EXPRESSION;
  }

  private static Optional<Site> siteAt(Syntax syntax, TreePath path) {
    Tree node = path.getLeaf();
    Tree parent = path.getParentPath().getLeaf();
    Span span = syntax.spanOf(node);
    boolean isInBlock = parent instanceof BlockTree || parent instanceof CaseTree;
    if (node instanceof VariableTree local && isInBlock && local.getInitializer() != null) {
      return Optional.of(
          new Site(span, null, local.getName().toString(), false, false, Role.STATEMENT));
    }
    if (COMPOUND.contains(node.getKind()) && isInBlock) {
      return Optional.of(new Site(span, null, null, false, false, Role.BLOCK));
    }
    boolean isInLoopHead = parent instanceof ForLoopTree loop && loop.getStatement() != node;
    return expressionOf(node)
        .filter(value -> !isInLoopHead && !value.toString().matches("(?s)(this|super)\\(.*"))
        .map(
            value -> {
              boolean isCall =
                  node instanceof ExpressionStatementTree && value instanceof MethodInvocationTree;
              Role role = isCall ? Role.EXPRESSION : Role.STATEMENT;
              return new Site(span, syntax.spanOf(value), null, isCall, false, role);
            });
  }

  private static Optional<ExpressionTree> expressionOf(Tree node) {
    if (node instanceof ExpressionStatementTree statement) {
      return Optional.of(statement.getExpression());
    }
    if (node instanceof ReturnTree exit) {
      return Optional.ofNullable(exit.getExpression());
    }
    return node instanceof YieldTree exit ? Optional.of(exit.getValue()) : Optional.empty();
  }

  /** The probes that are about a whole piece of loose code. */
  List<Snippet.Probe> about(Span piece) {
    return targets.keySet().stream()
        .filter(probe -> targets.get(probe).isPiece() && targets.get(probe).span().equals(piece))
        .toList();
  }

  Edits write(Span part) {
    Edits code = new Edits(source, part);
    targets.forEach(
        (probe, site) -> {
          if (!site.isPiece() && part.covers(site.span())) {
            write(code, probe, site);
          }
        });
    return code;
  }

  private void write(Edits code, Snippet.Probe asked, Site site) {
    int probe = asked.id();
    String start = PROBES + "start(" + probe + ")";
    if (asked.catches()) {
      String report = PROBES + "threw(" + probe + ", error$);";
      code.wrap(site.span(), "try { ", " } catch (Throwable error$) { " + report + " }");
    }
    if (site.variable() != null) {
      code.wrap(
          site.span(),
          start + "; ",
          " " + PROBES + "value(" + probe + ", " + site.variable() + ");");
    } else if (asked.throwing() && valueless.contains(probe)) {
      code.wrap(site.span(), "{ " + start + "; ", " " + PROBES + "end(" + probe + "); }");
    } else if (site.expression() == null || valueless.contains(probe)) {
      code.wrap(
          site.span(),
          "{ try { " + start + "; ",
          " } finally { " + PROBES + "end(" + probe + "); } }");
    } else {
      code.wrap(site.expression(), PROBES + "value(" + start + ", ", ")");
    }
  }

  /**
   * Whether a call has a value shows only when it is compiled as if it had. Returns whether these
   * errors are a reason to try again with some calls taken as void.
   */
  boolean relent(List<Fault> faults) {
    int before = valueless.size();
    for (Fault fault : faults) {
      int offset = fault.at() == null ? -1 : source.offset(fault.at());
      targets.forEach(
          (probe, site) -> {
            if (site.isCall() && site.span().start() == offset) {
              valueless.add(probe.id());
            }
          });
    }
    return valueless.size() > before;
  }
}
