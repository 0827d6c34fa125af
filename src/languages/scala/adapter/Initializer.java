package runpress.scala;

import java.util.HashSet;
import java.util.Set;
import scala.tools.asm.ClassReader;
import scala.tools.asm.ClassVisitor;
import scala.tools.asm.ClassWriter;
import scala.tools.asm.FieldVisitor;
import scala.tools.asm.MethodVisitor;
import scala.tools.asm.Opcodes;

/**
 * Makes the body of an example's object an ordinary method. As a static initializer it would block
 * every other thread that touches the object, so that waiting for a Future would never end, and an
 * exception would ruin the object for later examples.
 */
final class Initializer extends ClassVisitor {
  static final String BODY = "$body";

  /** The prefix of a boolean field, one for each value, that is set once that value is. */
  static final String REACHED = "$reached$";

  private final Set<String> fields = new HashSet<>();
  private String owner;

  private Initializer(ClassWriter writer) {
    super(Opcodes.ASM7, writer);
  }

  static byte[] extract(byte[] holder) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    new ClassReader(holder).accept(new Initializer(writer), 0);
    return writer.toByteArray();
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    owner = name;
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public FieldVisitor visitField(
      int access, String name, String type, String signature, Object value) {
    fields.add(name);
    super.visitField(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, REACHED + name, "Z", null, null);
    return super.visitField(access & ~Opcodes.ACC_FINAL, name, type, signature, value);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String type, String signature, String[] exceptions) {
    if (!name.equals("<clinit>")) {
      return super.visitMethod(access, name, type, signature, exceptions);
    }
    writeBareInitializer();
    MethodVisitor body =
        super.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, BODY, type, null, null);
    return new MethodVisitor(api, body) {
      @Override
      public void visitFieldInsn(int opcode, String holder, String field, String fieldType) {
        super.visitFieldInsn(opcode, holder, field, fieldType);
        if (opcode == Opcodes.PUTSTATIC && holder.equals(owner) && fields.contains(field)) {
          super.visitInsn(Opcodes.ICONST_1);
          super.visitFieldInsn(Opcodes.PUTSTATIC, owner, REACHED + field, "Z");
        }
      }
    };
  }

  /** The compiler loads the object to expand a macro in it, and must not run the example again. */
  private void writeBareInitializer() {
    MethodVisitor code = super.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    code.visitCode();
    code.visitTypeInsn(Opcodes.NEW, owner);
    code.visitInsn(Opcodes.DUP);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, owner, "<init>", "()V", false);
    code.visitFieldInsn(Opcodes.PUTSTATIC, owner, "MODULE$", "L" + owner + ";");
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    code.visitEnd();
  }
}
