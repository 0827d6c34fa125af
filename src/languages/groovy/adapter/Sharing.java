package runpress.groovy;

import groovyjarjarasm.asm.MethodVisitor;
import groovyjarjarasm.asm.Opcodes;
import org.codehaus.groovy.ast.GroovyCodeVisitor;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ExpressionTransformer;
import org.codehaus.groovy.classgen.AsmClassGenerator;
import org.codehaus.groovy.classgen.asm.WriterController;

/**
 * Compiles to {@code reference = Variables.share(declaration, reference)}. Groovy has no syntax for
 * the Reference behind a variable.
 */
final class Sharing extends Expression {
  private static final String SIGNATURE = "(ILgroovy/lang/Reference;)Lgroovy/lang/Reference;";

  private final String name;
  private final int declaration;

  Sharing(String name, int declaration) {
    this.name = name;
    this.declaration = declaration;
  }

  @Override
  public Expression transformExpression(ExpressionTransformer transformer) {
    return this;
  }

  @Override
  public void visit(GroovyCodeVisitor visitor) {
    if (visitor instanceof AsmClassGenerator generator) {
      WriterController controller = generator.getController();
      int slot = controller.getCompileStack().getVariable(name).getIndex();
      MethodVisitor code = controller.getMethodVisitor();
      code.visitLdcInsn(declaration);
      code.visitVarInsn(Opcodes.ALOAD, slot);
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC, "runpress/groovy/Variables", "share", SIGNATURE, false);
      code.visitVarInsn(Opcodes.ASTORE, slot);
      new ConstantExpression(null).visit(generator);
    }
  }
}
